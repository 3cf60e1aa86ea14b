package io.rebalancer.stream;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * Measures how long stream threads have gone without a successful commit, while trying. A thread
 * whose transactions are all aborted keeps polling, and so looks healthy to Kafka Streams.
 */
final class CommitWatch {
  /** If a thread does not retry within this time, its tasks are taken to have moved to another. */
  private static final long ABANDONED_AFTER_NANOS = Duration.ofSeconds(15).toNanos();

  /**
   * A thread's transactions since its last successful commit.
   *
   * @param open whether a transaction is open now
   */
  private record CommitAttempts(long since, long lastSeen, boolean open) {
    boolean isOngoing(long now) {
      return open || now - lastSeen < ABANDONED_AFTER_NANOS;
    }
  }

  private final Map<String, CommitAttempts> byThread = new ConcurrentHashMap<>();
  private final LongSupplier nanos;

  CommitWatch(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /**
   * Records that a transaction has begun. A failed thread may be replaced by one of another name,
   * so this thread inherits the start time of any thread's unresolved failure.
   */
  void begun(String thread) {
    long now = nanos.getAsLong();
    byThread.values().removeIf(attempts -> !attempts.isOngoing(now));
    long since =
        byThread.values().stream()
            .filter(attempts -> !attempts.open())
            .mapToLong(CommitAttempts::since)
            .min()
            .orElse(now);
    byThread.merge(
        thread,
        new CommitAttempts(since, now, true),
        (old, next) -> new CommitAttempts(Math.min(old.since(), since), now, true));
  }

  /** Whether the thread has begun a transaction, and has not committed one since. */
  boolean hasPendingAttempt(String thread) {
    CommitAttempts attempts = byThread.get(thread);
    return attempts != null && attempts.isOngoing(nanos.getAsLong());
  }

  void committed(String thread) {
    byThread.remove(thread);
  }

  void aborted(String thread) {
    byThread.computeIfPresent(
        thread, (same, attempts) -> new CommitAttempts(attempts.since(), nanos.getAsLong(), false));
  }

  /**
   * Records that the thread is restoring its books, as it must between an abort and the next
   * attempt. That time does not count as a stall, since a restart would only begin the restore
   * again.
   */
  void restoring(String thread) {
    long now = nanos.getAsLong();
    byThread.computeIfPresent(
        thread,
        (same, attempts) ->
            attempts.open() || !attempts.isOngoing(now)
                ? attempts
                : new CommitAttempts(attempts.since() + now - attempts.lastSeen(), now, false));
  }

  boolean stalledFor(Duration time) {
    long now = nanos.getAsLong();
    return byThread.values().stream()
        .anyMatch(attempts -> attempts.isOngoing(now) && now - attempts.since() > time.toNanos());
  }
}
