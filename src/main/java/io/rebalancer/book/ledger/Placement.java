package io.rebalancer.book.ledger;

/**
 * Where a journal entry counts. A cancel or a correction takes its place from the activity that it
 * names.
 *
 * @param rank orders the entries of one timestamp: the number of the original activity
 * @param firstDatedAt the earliest date of the entry and of those that it amends
 * @param firstReceivedAt when the original activity arrived
 */
public record Placement(long timestamp, long rank, long firstDatedAt, long firstReceivedAt) {
  /** The place of a correction of this entry that has a time of its own. */
  Placement movedTo(long time) {
    return new Placement(time, rank, Math.min(firstDatedAt, time), firstReceivedAt);
  }
}
