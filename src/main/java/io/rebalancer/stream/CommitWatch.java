package io.rebalancer.stream;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * Knows for how long stream threads have been trying to commit. A thread whose every transaction is
 * aborted goes on polling, and so looks healthy to Kafka Streams.
 */
final class CommitWatch {
  /** A thread that makes no new try for so long has lost the work that failed to another. */
  private static final long ABANDONED_AFTER_NANOS = Duration.ofSeconds(15).toNanos();

  /**
   * A thread's tries since its last commit.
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

  /** A failed thread may be replaced by one of another name, so any failure is carried on. */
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

  /** Whether a thread has tried to commit, and has not yet succeeded. */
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
   * The thread is restoring its books, which comes between an abort and the next try. That time
   * does not count, since a restart would only begin the restore again.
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
