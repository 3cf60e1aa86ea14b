package io.rebalancer.stream;

import java.time.Duration;

/** A partition of activity that has waited for the schema registry, until it has caught up. */
final class ActivityBacklog {
  /** A shorter wait is no worse than a record's usual way to its book. */
  private static final long GRACE_NANOS = Duration.ofSeconds(2).toNanos();

  private final long since = System.nanoTime();
  private long lastOffset;
  private boolean reachedEnd;

  /** Notes the newest record of a poll, and whether some of the poll's records must wait. */
  void polled(long offset, boolean waits) {
    reachedEnd &= !waits;
    if (!reachedEnd) {
      lastOffset = offset;
    }
  }

  /** The consumer has returned every record of the partition. */
  void reachedEnd() {
    reachedEnd = true;
  }

  boolean isClearedAt(long processedOffset) {
    return reachedEnd && processedOffset >= lastOffset;
  }

  boolean isOverdue() {
    return System.nanoTime() - since > GRACE_NANOS;
  }
}
