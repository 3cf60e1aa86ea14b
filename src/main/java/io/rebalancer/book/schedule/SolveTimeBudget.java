package io.rebalancer.book.schedule;

import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Status;
import org.jspecify.annotations.Nullable;

/** How long the search for an investor's quick answer may take, given who else is waiting. */
public final class SolveTimeBudget {
  /** The second chance of a search that found nothing in its quick time. */
  public static final double AMPLE_MILLIS = 50;

  /** The time that all who are due share, if each of them needed its whole part. */
  private static final double ROUND_MILLIS = 2_000;

  private static final double LEAST_MILLIS = 5;
  private static final double MOST_MILLIS = 250;

  /** An investor who ran out of time before will do so again, while the others wait. */
  private static final double HARD_SHARE = 0.05;

  private static final double LEAST_HARD_MILLIS = 2;

  /** While ticks outrun the answers, a proof is out of date before anyone reads it. */
  private static final double RUSHED_ROUND_MILLIS = 15;

  private static final double LEAST_RUSHED_MILLIS = 0.7;
  private static final long RUSH_WINDOW_MILLIS = 1_000;
  private static final long RUSH_TICKS = 5;

  private long searchedAt = Long.MIN_VALUE;
  private long changesSeen;
  private boolean hard;
  private boolean emptyHanded;

  public double millis(LiveMarket board, int due, long now) {
    if (searchedAt > now - RUSH_WINDOW_MILLIS && board.changes - changesSeen >= RUSH_TICKS) {
      return Math.max(LEAST_RUSHED_MILLIS, RUSHED_ROUND_MILLIS / due);
    }
    double part = Math.min(MOST_MILLIS, ROUND_MILLIS / due);
    return hard ? Math.max(LEAST_HARD_MILLIS, HARD_SHARE * part) : Math.max(LEAST_MILLIS, part);
  }

  /**
   * A pause of the thread can use up a few milliseconds, and must not cost an investor its answer.
   * One for whom more time did not help last time gets none.
   */
  public boolean deservesMore(@Nullable Allocation solved, double millis) {
    return solved != null
        && solved.status() == Status.UNKNOWN
        && millis < AMPLE_MILLIS
        && !emptyHanded;
  }

  public void searched(Allocation solved, boolean unfinished, LiveMarket board, long now) {
    searchedAt = now;
    changesSeen = board.changes;
    hard = unfinished;
    emptyHanded = solved.status() == Status.UNKNOWN;
  }
}
