package io.rebalancer.book.schedule;

import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.investor.FailureSink;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorListener;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.order.OrderManager;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.model.Policy;
import io.rebalancer.solver.AnswerSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tracks who is due for a decision, as markets and investors change, and has them solved in turn.
 */
public final class SolveScheduler implements InvestorListener {
  private final Map<Investor, ScheduledInvestor> scheduled = new HashMap<>();
  private final DueQueue queue = new DueQueue();
  private final AllocationPublisher publisher;
  private final OrderManager orders;
  private final StateSink store;
  private final ForegroundSolver foreground;
  private final @Nullable BackgroundSolver background;

  /**
   * Creates a scheduler with no investors.
   *
   * @param backgroundExecutor null for solves that have no time limit, and so are final
   */
  public SolveScheduler(
      BookSolver solver,
      long nodeLimit,
      @Nullable Executor backgroundExecutor,
      boolean auditsWarmStarts,
      AllocationPublisher publisher,
      OrderManager orders,
      StateSink store,
      FailureSink failures) {
    this.publisher = publisher;
    this.orders = orders;
    this.store = store;
    background =
        backgroundExecutor == null
            ? null
            : new BackgroundSolver(queue, backgroundExecutor, nodeLimit, solver, failures);
    WarmStartAudit audit =
        auditsWarmStarts ? new WarmStartAudit(solver, nodeLimit, failures) : null;
    foreground = new ForegroundSolver(solver, nodeLimit, queue, background, audit, failures);
  }

  private ScheduledInvestor scheduled(Investor investor) {
    return scheduled.computeIfAbsent(
        investor, key -> new ScheduledInvestor(key, publisher, orders));
  }

  public void restore(Investor investor, DecisionState state) {
    scheduled(investor).restore(state);
  }

  /** The market revision of the investor's last decision, or -1 if there has been none. */
  public long lastMarketRevision(Investor investor) {
    ScheduledInvestor known = scheduled.get(investor);
    return known == null ? -1 : known.lastDecision().marketRevision();
  }

  /** Schedules a restored investor as before: due, idle, or waiting for a background solve. */
  public void resume(Investor investor) {
    ScheduledInvestor restored = scheduled(investor);
    // What kept an account's orders from going out is not stored.
    if (!restored.isUpToDate() || awaitsOrders(restored)) {
      queue.add(restored, -1);
      return;
    }
    queue.markIdle(restored);
    if (background != null && restored.lastDecision().improvable()) {
      background.add(restored, null, 0);
    }
  }

  private boolean awaitsOrders(ScheduledInvestor investor) {
    return investor.active().terms().policy().orders() != Policy.Orders.OFF
        && !orders.hasOpen(investor.investor().id());
  }

  /** Makes those due who could have orders, since what allows them has changed. */
  public void reconsiderOrders() {
    for (ScheduledInvestor each : scheduled.values()) {
      // A search under way plans its orders when it ends.
      if (each.isSubscribed() && awaitsOrders(each) && !each.awaitsSearch()) {
        each.forgetPrices();
        queue.add(each, -1);
      }
    }
  }

  /** Makes an investor due for an allocation that is published whatever it says. */
  public void solveAfresh(Investor investor, long dueSince) {
    scheduled(investor).outdate();
    changed(investor, dueSince);
  }

  /** Returns true if the investor is due because of a change of its own. */
  public boolean hasChanged(Investor investor) {
    ScheduledInvestor known = scheduled.get(investor);
    return known != null && (known.termsOrAccountChanged() || investor.isReplaying());
  }

  /** What a decision for a subscribed investor would now be based on. */
  public DecisionInput input(Investor investor) {
    return scheduled(investor).input();
  }

  /** Withdraws the last allocation of an investor whose stored account cannot be read. */
  public void reportDamaged(Investor investor, String reason) {
    scheduled(investor).reportDamaged(reason);
  }

  /** Makes all of a market's investors due. */
  public void marketChanged(LiveMarket market, long dueSince) {
    queue.addAll(market, dueSince);
  }

  @Override
  public void changed(Investor investor, long dueSince) {
    ScheduledInvestor changed = scheduled(investor);

    queue.add(changed, dueSince);
  }

  @Override
  public void ended(Investor investor) {
    ScheduledInvestor ended = scheduled(investor);
    queue.remove(ended);
    ended.reset();
    orders.unsubscribed(investor.id());
    store.store(ended.lastDecision());
  }

  @Override
  public void split(Investor investor, String symbol, StockSplit split, WorkBudget budget) {
    ScheduledInvestor known = scheduled.get(investor);
    if (known != null && known.applySplit(symbol, split)) {
      store.store(known.lastDecision());
      budget.spend(WorkBudget.WRITE);
    }
  }

  @Override
  public void modelChanged(Investor investor, String modelId) {
    orders.causes().noteFollower(investor, modelId);
  }

  /** Makes the investors due whose cooldown, or other timed hold, has ended. */
  public void fireTimers(long now) {
    queue.fireTimers(now);
  }

  /**
   * Makes a decision for the investor who has waited longest. One whose journal is still being
   * replayed goes to the back of the queue instead.
   *
   * @param catchUp brings an investor's account up to date
   * @return false if nobody is due
   */
  public boolean solveNext(long now, Consumer<Investor> catchUp) {
    DueQueue.Entry next = queue.peek();
    if (next == null) {
      return false;
    }
    ScheduledInvestor due = next.investor();
    catchUp.accept(due.investor());
    if (due.investor().isReplaying()) {
      queue.moveToBack(next);
    } else if (due.isSubscribed()) {
      foreground.decide(due, next.dueSince(), now);
      if (due.termsOrAccountChanged()) {
        // Its orders have gone out, and the hold for them follows in the same transaction.
        foreground.decide(due, -1, now);
      }
      queue.markIdle(due);
    }
    return true;
  }

  /**
   * Starts or collects a background solve. To be called only while nobody is due.
   *
   * @return false if there was nothing to do
   */
  public boolean pollBackground() {
    return background != null && background.poll();
  }

  /** Starts or collects a search that orders wait for. Returns false if there was nothing to do. */
  public boolean pollSearchForOrders(long now, Consumer<Investor> catchUp) {
    return background != null && background.pollForOrders(now, catchUp);
  }

  public boolean isSolvingInBackground() {
    return background != null && background.isRunning();
  }

  public int dueCount() {
    return queue.size();
  }

  public long solveCount() {
    return Arrays.stream(AnswerSource.values()).mapToLong(this::answerCount).sum();
  }

  public long answerCount(AnswerSource source) {
    boolean countsBackground = source == AnswerSource.SEARCH;
    return foreground.answerCount(source)
        + (countsBackground && background != null ? background.solveCount() : 0);
  }

  public void close() {
    if (background != null) {
      background.cancel();
    }
  }
}
