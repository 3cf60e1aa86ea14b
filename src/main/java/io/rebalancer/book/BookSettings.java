package io.rebalancer.book;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A book's limits on work, and how long it keeps activity.
 *
 * @param nodeLimit the most nodes of any solve
 * @param backgroundExecutor runs the longer solves that improve or prove an answer. With null, the
 *     book sets no time limit of its own, and every solve is final.
 * @param activityRetention how long an activity stays in the journal. During that time a duplicate
 *     is recognised, it can wait for its subscription, and it is replayed on a new opening balance.
 * @param workPerEvent the size of an event's {@link io.rebalancer.book.ledger.WorkBudget}. Later
 *     steps do the rest.
 * @param auditsWarmStarts whether each answer that a proof gave is also solved cold, and compared
 */
public record BookSettings(
    long nodeLimit,
    @Nullable Executor backgroundExecutor,
    Duration activityRetention,
    int workPerEvent,
    boolean auditsWarmStarts) {
  private static final int LIVE_WORK_PER_EVENT = 1_000;
  private static final Duration DEFAULT_RETENTION = Duration.ofDays(7);

  public BookSettings(
      long nodeLimit,
      @Nullable Executor backgroundExecutor,
      Duration activityRetention,
      int workPerEvent) {
    this(nodeLimit, backgroundExecutor, activityRetention, workPerEvent, false);
  }

  /** For a live service: quick answers first, and proofs in spare time. */
  public static BookSettings live(Executor backgroundExecutor) {
    return new BookSettings(
        Long.MAX_VALUE, backgroundExecutor, DEFAULT_RETENTION, LIVE_WORK_PER_EVENT);
  }

  /** For a run that must give the same answers every time. */
  public static BookSettings repeatable(long nodeLimit) {
    return new BookSettings(nodeLimit, null, DEFAULT_RETENTION, Integer.MAX_VALUE);
  }

  public BookSettings withActivityRetention(Duration retention) {
    return new BookSettings(
        nodeLimit, backgroundExecutor, retention, workPerEvent, auditsWarmStarts);
  }

  public BookSettings withWarmStartAudit(boolean audits) {
    return new BookSettings(nodeLimit, backgroundExecutor, activityRetention, workPerEvent, audits);
  }
}
