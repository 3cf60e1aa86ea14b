package io.rebalancer.book.ledger;

/**
 * Separates the activity that a stated amount already includes from that which must be added to it.
 *
 * @param asOf activity dated before this is included
 * @param sentAt activity that arrived before this is included too, even if a fast clock dated it
 *     later
 */
public record Cutoff(long asOf, long sentAt) {
  /** Includes no activity. */
  static final Cutoff NONE = new Cutoff(Long.MIN_VALUE, Long.MIN_VALUE);

  /** An amendment goes with the activity that it amends, which it cannot take out of the amount. */
  boolean includes(JournalEntry entry) {
    Placement place = entry.place();
    return place.firstDatedAt() < asOf || place.firstReceivedAt() < sentAt;
  }
}
