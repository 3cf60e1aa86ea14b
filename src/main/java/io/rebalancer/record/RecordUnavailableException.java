package io.rebalancer.record;

/** The record cannot be served now. The message says why, and holds no secret. */
public final class RecordUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RecordUnavailableException(String sentence) {
    super(sentence);
  }
}
