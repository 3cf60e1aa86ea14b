package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.investor.FailureSink;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves again, while nobody is due, the problems whose answers are not proved.
 *
 * <p>One solve runs at a time, on another thread, so it never delays a tick. Each attempt gets
 * several times the time limit of the one before. Short attempts go first, so that one very hard
 * problem does not starve the others. Those that orders wait for go before all, in turn, and run
 * even while others are due.
 */
final class BackgroundSolver {
  private static final double GROWTH = 5;
  private static final double FIRST_MILLIS = 80;

  /** The longest attempt where the subscription sets no time limit. */
  private static final double DEFAULT_LONGEST_MILLIS = 10_000;

  /**
   * A solve that is queued.
   *
   * @param best the best answer so far, or null after a restart
   * @param epoch that of the prices at which the best was found
   */
  private record Attempt(
      ScheduledInvestor investor,
      @Nullable Allocation best,
      long epoch,
      double millis,
      boolean forOrders,
      long number) {}

  private record RunningAttempt(
      Attempt attempt, PriceSnapshot prices, Problem problem, FutureTask<Allocation> result) {}

  private static final Comparator<Attempt> URGENCY =
      Comparator.comparing((Attempt attempt) -> !attempt.forOrders())
          .thenComparingDouble(attempt -> attempt.forOrders() ? 0 : attempt.millis());

  private final DueQueue due;
  private final Executor executor;
  private final long nodeLimit;
  private final BookSolver solver;
  private final FailureSink failures;
  private final TreeSet<Attempt> queue = new TreeSet<>(URGENCY.thenComparingLong(Attempt::number));
  private final Map<ScheduledInvestor, Attempt> queued = new HashMap<>();
  private @Nullable RunningAttempt running;
  private long attemptCount;
  private long solveCount;

  BackgroundSolver(
      DueQueue due, Executor executor, long nodeLimit, BookSolver solver, FailureSink failures) {
    this.due = due;
    this.executor = executor;
    this.nodeLimit = nodeLimit;
    this.solver = solver;
    this.failures = failures;
  }

  long solveCount() {
    return solveCount;
  }

  boolean isRunning() {
    return running != null;
  }

  /**
   * Returns true if the book's time limit stopped a solve, and the investor's limits allow more.
   */
  boolean couldImprove(Allocation solved, Subscription terms, double millis) {
    SolverReport report = requireNonNull(solved.solver());
    long nodes = Math.min(nodeLimit, requireNonNullElse(terms.solver().nodeLimit(), nodeLimit));
    return Solver.isCutShort(solved) && report.nodes() < nodes && millis < longestMillis(terms);
  }

  private static double longestMillis(Subscription terms) {
    return requireNonNullElse(terms.solver().timeLimitMs(), DEFAULT_LONGEST_MILLIS);
  }

  /** Queues the next attempt, with at least twice the time of the last if the terms allow. */
  void add(ScheduledInvestor investor, @Nullable Allocation best, double lastMillis) {
    PriceSnapshot prices = investor.market().prices();
    add(investor, best, prices == null ? -1 : prices.epoch(), lastMillis);
  }

  private void add(
      ScheduledInvestor investor, @Nullable Allocation best, long epoch, double lastMillis) {
    double millis = FIRST_MILLIS;
    while (millis < 2 * lastMillis) {
      millis *= GROWTH;
    }
    millis = Math.min(millis, longestMillis(investor.active().terms()));
    enqueue(new Attempt(investor, best, epoch, millis, investor.awaitsSearch(), ++attemptCount));
  }

  private void enqueue(Attempt attempt) {
    queue.add(attempt);
    queued.put(attempt.investor(), attempt);
  }

  /** Returns true if the investor's attempt is a search for remedies to an infeasible problem. */
  boolean isDiagnosing(ScheduledInvestor investor) {
    Attempt attempt = queued.get(investor);
    if (running != null
        && running.attempt().investor().equals(investor)
        && running.prices().market().equals(investor.market().market())) {
      attempt = running.attempt();
    }
    return attempt != null
        && attempt.best() != null
        && attempt.best().status() == Status.INFEASIBLE;
  }

  boolean has(ScheduledInvestor investor) {
    return queued.containsKey(investor)
        || (running != null && running.attempt().investor().equals(investor));
  }

  void remove(ScheduledInvestor investor) {
    Attempt attempt = queued.remove(investor);
    if (attempt != null) {
      queue.remove(attempt);
    } else if (running != null && running.attempt().investor().equals(investor)) {
      cancel();
    }
  }

  void cancel() {
    if (running != null) {
      running.result().cancel(true);
      running = null;
    }
  }

  /**
   * As {@link #poll}, but only for an attempt that orders wait for, and at any time.
   *
   * @param catchUp brings an investor's account up to date
   */
  boolean pollForOrders(long now, Consumer<Investor> catchUp) {
    Attempt next = readyForOrders();
    if (next == null) {
      return false;
    }
    ScheduledInvestor investor = next.investor();
    catchUp.accept(investor.investor());
    if (investor.isSubscribed()
        && !investor.investor().isReplaying()
        && investor.isStillWaiting(now)) {
      return poll();
    }
    // Whatever has changed has also made the investor due.
    remove(investor);
    investor.abandonSearch();
    return true;
  }

  /** The attempt for orders that can be collected or started now, if any. */
  private @Nullable Attempt readyForOrders() {
    if (running != null && running.attempt().forOrders()) {
      return running.result().isDone() ? running.attempt() : null;
    }
    return !queue.isEmpty() && queue.first().forOrders() ? queue.first() : null;
  }

  /**
   * Starts, collects or pre-empts an attempt, which must be for the current terms and account. That
   * holds while nobody is due, and {@link #pollForOrders} checks it at other times.
   *
   * @return false if there was nothing to do
   */
  boolean poll() {
    if (running == null) {
      return start();
    }
    RunningAttempt current = running;
    if (!current.attempt().investor().isSubscribed()) {
      cancel();
    } else if (current.result().isDone()) {
      running = null;
      finish(current);
    } else if (!current.attempt().forOrders()
        && !queue.isEmpty()
        && URGENCY.compare(queue.first(), current.attempt()) < 0) {
      cancel();
      enqueue(current.attempt());
    } else {
      return false;
    }
    return true;
  }

  private boolean start() {
    Attempt attempt = queue.pollFirst();
    if (attempt == null) {
      return false;
    }
    ScheduledInvestor investor = attempt.investor();
    queued.remove(investor);
    if (investor.isSubscribed()) {
      DecisionInput input = investor.input();
      Problem problem = input.problem();
      FutureTask<Allocation> result =
          new FutureTask<>(
              () -> solver.solve(problem, new Effort(attempt.millis(), nodeLimit), null));
      running = new RunningAttempt(attempt, requireNonNull(input.prices()), problem, result);
      executor.execute(result);
    }
    return true;
  }

  private void finish(RunningAttempt done) {
    Attempt attempt = done.attempt();
    ScheduledInvestor investor = attempt.investor();
    Allocation solved;
    try {
      solved = done.result().get();
    } catch (ExecutionException fault) {
      failures.failed(investor.investor().id(), requireNonNullElse(fault.getCause(), fault));
      investor.abandonSearch();
      return;
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      return;
    }
    solveCount++;
    boolean improvable = couldImprove(solved, done.problem().subscription(), attempt.millis());
    // Ticks do not cancel an attempt for orders, so the best may be for other prices.
    Allocation best =
        attempt.forOrders() && attempt.epoch() != done.prices().epoch() ? null : attempt.best();
    boolean better = isBetter(solved, best);
    if (better || (attempt.forOrders() && !improvable)) {
      best = better || best == null ? solved : best;
      RebalanceDecision decision =
          RebalancePolicy.afterSolve(investor.input(), done.problem(), done.prices(), best);
      boolean newRemedies = best.status() == Status.INFEASIBLE;
      investor.improve(decision, done.prices(), newRemedies, improvable);
    }
    if (improvable) {
      add(investor, best, done.prices().epoch(), attempt.millis());
    } else {
      investor.markFinal();
      if (attempt.forOrders() && (investor.termsOrAccountChanged() || investor.havePricesMoved())) {
        due.add(investor, -1);
      }
    }
  }

  private static boolean isBetter(Allocation found, @Nullable Allocation best) {
    if (best == null || best.status() == Status.UNKNOWN) {
      return found.status() != Status.UNKNOWN;
    }
    if (best.status() == Status.INFEASIBLE) {
      return found.status() == Status.INFEASIBLE
          && !Objects.equals(found.diagnosis(), best.diagnosis());
    }
    return found.status() == Status.OPTIMAL
        || (found.status() == Status.FEASIBLE && objectiveValue(found) < objectiveValue(best));
  }

  /** The loss, or without an objective the variance. */
  private static double objectiveValue(Allocation allocation) {
    Allocation.Figures figures = requireNonNull(allocation.figures());
    return requireNonNullElse(figures.loss(), figures.variance());
  }
}
