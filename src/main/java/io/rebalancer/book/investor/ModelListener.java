package io.rebalancer.book.investor;

import io.rebalancer.book.event.SourceRecord;

/** Is told about models. Every book reports the same for the same event. */
public interface ModelListener {
  /** A model has been accepted or deleted. */
  default void modelChanged(ModelState state) {}

  default void modelRefused(SourceRecord source, String error) {}
}
