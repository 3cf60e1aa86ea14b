package io.rebalancer.book.ledger;

/** Receives the realised gains. {@link GainsReport} puts their pages together. */
public interface GainsSink {
  default void gains(String investorId, GainsPage page) {}
}
