package io.rebalancer.book;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * How much work a book gives to one answer, and how long it remembers activity.
 *
 * @param nodeLimit the most nodes of any solve
 * @param refiner runs the searches that close the gaps of quick answers. With null there are no
 *     quick answers and no time limit of the book's own: every solve is final.
 * @param activityRetention for how long an activity is known by its id, waits for its subscription,
 *     and can be applied again to an account that replaces the present one
 * @param workPerEvent the bookkeeping that an event gets at once, in journal entries read. The rest
 *     is left to later steps.
 */
public record BookSettings(
    long nodeLimit, @Nullable Executor refiner, Duration activityRetention, int workPerEvent) {
  private static final int LIVE_WORK_PER_EVENT = 1_000;
  private static final Duration DEFAULT_RETENTION = Duration.ofDays(7);

  /** For a live service: quick answers first, and proofs in spare time. */
  public static BookSettings live(Executor refiner) {
    return new BookSettings(Long.MAX_VALUE, refiner, DEFAULT_RETENTION, LIVE_WORK_PER_EVENT);
  }

  /** For a run that must give the same answers every time. */
  public static BookSettings repeatable(long nodeLimit) {
    return new BookSettings(nodeLimit, null, DEFAULT_RETENTION, Integer.MAX_VALUE);
  }

  public BookSettings withActivityRetention(Duration retention) {
    return new BookSettings(nodeLimit, refiner, retention, workPerEvent);
  }
}
