package io.rebalancer.book.investor;

/** Receives unexpected exceptions. */
public interface FailureSink {
  /** The work for one investor has failed. The other investors are not affected. */
  default void failed(String investorId, Throwable cause) {}
}
