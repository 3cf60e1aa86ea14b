package io.rebalancer.book.ledger;

import org.jspecify.annotations.Nullable;

/** Is told of each entry that joins a journal, and of each change of an entry's status. */
public interface JournalListener {
  /**
   * A new entry comes as {@code WAITING}, and usually changes again within the same event.
   *
   * @param before null for a new entry
   * @param orderId the order of a fill, which a correction inherits; null if there is none
   */
  default void statusChanged(
      JournalEntry entry, JournalEntry.@Nullable EntryStatus before, @Nullable String orderId) {}

  default JournalListener andThen(JournalListener next) {
    JournalListener first = this;
    return new JournalListener() {
      @Override
      public void statusChanged(
          JournalEntry entry, JournalEntry.@Nullable EntryStatus before, @Nullable String orderId) {
        first.statusChanged(entry, before, orderId);
        next.statusChanged(entry, before, orderId);
      }
    };
  }
}
