package io.rebalancer.book.schedule;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Status;
import org.jspecify.annotations.Nullable;

/** The time limit of one investor's next solve on the book's thread, given how many are waiting. */
final class SolveTimeBudget {
  /** The limit of the second attempt, when the first found no allocation. */
  static final double RETRY_MILLIS = 50;

  /** Shared equally among the investors who are due. */
  private static final double ROUND_MILLIS = 2_000;

  private static final double MIN_MILLIS = 5;

  /** Few holds end at any one tick, and one that is cut short would be published as unproved. */
  private static final double MIN_MILLIS_AFTER_HOLD = 25;

  private static final double MAX_MILLIS = 250;

  /**
   * An investor whose last solve timed out gets this share, since the next will likely do so too.
   */
  private static final double HARD_SHARE = 0.05;

  private static final double MIN_HARD_MILLIS = 2;

  /** Shared during a burst, when ticks outrun the solves and a proof is stale before it is read. */
  private static final double BURST_ROUND_MILLIS = 15;

  private static final double MIN_BURST_MILLIS = 0.7;

  /** A burst is at least {@link #BURST_TICKS} ticks since a solve that is more recent than this. */
  private static final long BURST_WINDOW_MILLIS = 1_000;

  private static final long BURST_TICKS = 5;

  private long lastSolveAt = Long.MIN_VALUE;
  private long tickCountAtLastSolve;
  private boolean lastTimedOut;
  private boolean lastFoundNothing;

  /** A solve is {@code afterHold} if it is needed because the proof of a hold has failed. */
  double millis(long tickCount, int dueCount, long now, boolean afterHold) {
    double least = afterHold ? MIN_MILLIS_AFTER_HOLD : 0;
    return Math.max(least, share(tickCount, dueCount, now));
  }

  private double share(long tickCount, int dueCount, long now) {
    if (lastSolveAt > now - BURST_WINDOW_MILLIS
        && tickCount - tickCountAtLastSolve >= BURST_TICKS) {
      return Math.max(MIN_BURST_MILLIS, BURST_ROUND_MILLIS / dueCount);
    }
    double share = Math.min(MAX_MILLIS, ROUND_MILLIS / dueCount);
    return lastTimedOut
        ? Math.max(MIN_HARD_MILLIS, HARD_SHARE * share)
        : Math.max(MIN_MILLIS, share);
  }

  /**
   * A garbage collection can use up a limit of a few milliseconds, so a solve that found nothing is
   * tried again, unless that did not help last time.
   */
  boolean shouldRetry(@Nullable Allocation solved, double millis) {
    return solved != null
        && solved.status() == Status.UNKNOWN
        && millis < RETRY_MILLIS
        && !lastFoundNothing;
  }

  void recordHold(long tickCount, long now) {
    lastSolveAt = now;
    tickCountAtLastSolve = tickCount;
  }

  void recordSolve(Allocation solved, boolean timedOut, long tickCount, long now) {
    recordHold(tickCount, now);
    lastTimedOut = timedOut;
    lastFoundNothing = solved.status() == Status.UNKNOWN;
  }
}
