package io.rebalancer.book.event;

/** Receives the subscriptions and activities that a book refuses. */
public interface RejectionSink {
  /** Called when the record arrives, or later if another event makes it invalid. */
  default void rejected(SourceRecord source, String error) {}
}
