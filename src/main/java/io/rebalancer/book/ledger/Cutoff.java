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

  boolean includes(JournalEntry entry) {
    return entry.activity().timestamp() < asOf || entry.receivedAt() < sentAt;
  }
}
