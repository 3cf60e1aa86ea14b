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
  private static final long GIVEN_UP_NANOS = Duration.ofSeconds(15).toNanos();

  /**
   * A thread's tries since its last commit.
   *
   * @param open whether a transaction is open now
   */
  private record Tries(long since, long lastSeen, boolean open) {
    boolean goOn(long now) {
      return open || now - lastSeen < GIVEN_UP_NANOS;
    }
  }

  private final Map<String, Tries> byThread = new ConcurrentHashMap<>();
  private final LongSupplier nanos;

  CommitWatch(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** A failed thread may be replaced by one of another name, so any failure is carried on. */
  void begun(String thread) {
    long now = nanos.getAsLong();
    byThread.values().removeIf(tries -> !tries.goOn(now));
    long since =
        byThread.values().stream()
            .filter(tries -> !tries.open())
            .mapToLong(Tries::since)
            .min()
            .orElse(now);
    byThread.merge(
        thread,
        new Tries(since, now, true),
        (old, next) -> new Tries(Math.min(old.since(), since), now, true));
  }

  /** Whether a thread has tried to commit, and has not yet succeeded. */
  boolean isTrying(String thread) {
    Tries tries = byThread.get(thread);
    return tries != null && tries.goOn(nanos.getAsLong());
  }

  void committed(String thread) {
    byThread.remove(thread);
  }

  void aborted(String thread) {
    byThread.computeIfPresent(
        thread, (same, tries) -> new Tries(tries.since(), nanos.getAsLong(), false));
  }

  /**
   * The thread is restoring its books, which comes between an abort and the next try. That time
   * does not count, since a restart would only begin the restore again.
   */
  void restoring(String thread) {
    long now = nanos.getAsLong();
    byThread.computeIfPresent(
        thread,
        (same, tries) ->
            tries.open() || !tries.goOn(now)
                ? tries
                : new Tries(tries.since() + now - tries.lastSeen(), now, false));
  }

  boolean stalledFor(Duration time) {
    long now = nanos.getAsLong();
    return byThread.values().stream()
        .anyMatch(tries -> tries.goOn(now) && now - tries.since() > time.toNanos());
  }
}
