package io.rebalancer.book.event;

import org.jspecify.annotations.Nullable;

/** Something that a book is told. Timestamps are epoch milliseconds. */
public interface Event {

  /** The one investor that it concerns, or null if every book must get it. */
  default @Nullable String investorId() {
    return null;
  }
}
