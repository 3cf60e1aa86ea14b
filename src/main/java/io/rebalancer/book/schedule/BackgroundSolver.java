package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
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
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Spends spare time on the answers that are not proved.
 *
 * <p>A search runs on another thread, so it never delays a tick. Each try gets several times the
 * time of the one before, and short tries go first: an endless problem keeps no other from its
 * proof.
 */
public final class BackgroundSolver {
  private static final double GROWTH = 5;
  private static final double FIRST_MILLIS = 80;

  /** The longest try where the subscription sets no time limit. */
  private static final double DEFAULT_MILLIS = 10_000;

  /** One more try. The best answer so far is not known after a restart. */
  private record Try(Investor investor, @Nullable Allocation best, double millis, long number) {}

  private record Running(
      Try attempt, PriceSnapshot sheet, Problem problem, FutureTask<Allocation> result) {}

  private final Executor executor;
  private final long nodeLimit;
  private final BiFunction<Problem, Effort, Allocation> solver;
  private final AllocationPublisher publisher;
  private final BookOutput output;
  private final TreeSet<Try> queue =
      new TreeSet<>(Comparator.comparingDouble(Try::millis).thenComparingLong(Try::number));
  private final Map<Investor, Try> queued = new HashMap<>();
  private @Nullable Running running;
  private long tries;
  private long solves;

  public BackgroundSolver(
      Executor executor,
      long nodeLimit,
      BiFunction<Problem, Effort, Allocation> solver,
      AllocationPublisher publisher,
      BookOutput output) {
    this.executor = executor;
    this.nodeLimit = nodeLimit;
    this.solver = solver;
    this.publisher = publisher;
    this.output = output;
  }

  public long solves() {
    return solves;
  }

  public boolean isRunning() {
    return running != null;
  }

  /**
   * Whether a search was stopped by the book's time, and not by its end or the investor's limits.
   */
  public boolean couldImprove(Allocation solved, Subscription terms, double millis) {
    SolverReport report = requireNonNull(solved.solver());
    long nodes =
        Math.min(nodeLimit, Objects.requireNonNullElse(terms.solver().nodeLimit(), nodeLimit));
    return Solver.isCutShort(solved) && report.nodes() < nodes && millis < longest(terms);
  }

  private static double longest(Subscription terms) {
    return Objects.requireNonNullElse(terms.solver().timeLimitMs(), DEFAULT_MILLIS);
  }

  /** Queues the try that follows one of so many milliseconds. */
  public void add(Investor investor, @Nullable Allocation best, double spent) {
    double millis = FIRST_MILLIS;
    while (millis < 2 * spent) {
      millis *= GROWTH;
    }
    enqueue(
        new Try(
            investor,
            best,
            Math.min(millis, longest(requireNonNull(investor.inForce).terms())),
            ++tries));
  }

  private void enqueue(Try attempt) {
    queue.add(attempt);
    queued.put(attempt.investor(), attempt);
  }

  /** Whether a try for the investor is about the remedies of an {@code INFEASIBLE}. */
  public boolean isDiagnosing(Investor investor) {
    Try attempt = queued.get(investor);
    if (running != null
        && running.attempt().investor().equals(investor)
        && running.sheet().market().equals(investor.board().market())) {
      attempt = running.attempt();
    }
    return attempt != null
        && attempt.best() != null
        && attempt.best().status() == Status.INFEASIBLE;
  }

  public void remove(Investor investor) {
    Try attempt = queued.remove(investor);
    if (attempt != null) {
      queue.remove(attempt);
    } else if (running != null && running.attempt().investor().equals(investor)) {
      cancel();
    }
  }

  public void cancel() {
    if (running != null) {
      running.result().cancel(true);
      running = null;
    }
  }

  /**
   * To be called only while nobody is due, so that every try is about the present terms and
   * account.
   */
  public boolean step() {
    if (running == null) {
      return start();
    }
    Running current = running;
    if (current.attempt().investor().inForce == null) {
      cancel();
    } else if (current.result().isDone()) {
      running = null;
      finish(current);
    } else if (!queue.isEmpty() && queue.first().millis() < current.attempt().millis()) {
      cancel();
      enqueue(current.attempt());
    } else {
      return false;
    }
    return true;
  }

  private boolean start() {
    Try attempt = queue.pollFirst();
    if (attempt == null) {
      return false;
    }
    Investor investor = attempt.investor();
    queued.remove(investor);
    if (investor.inForce != null) {
      PriceSnapshot sheet = requireNonNull(investor.board().sheet());
      Problem problem = RebalancePolicy.problem(investor, sheet);
      FutureTask<Allocation> result =
          new FutureTask<>(() -> solver.apply(problem, new Effort(attempt.millis(), nodeLimit)));
      running = new Running(attempt, sheet, problem, result);
      executor.execute(result);
    }
    return true;
  }

  private void finish(Running done) {
    Try attempt = done.attempt();
    Investor investor = attempt.investor();
    Allocation solved;
    try {
      solved = done.result().get();
    } catch (ExecutionException fault) {
      output.failed(investor.id, Objects.requireNonNullElse(fault.getCause(), fault));
      return;
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      return;
    }
    solves++;
    boolean unfinished = couldImprove(solved, done.problem().subscription(), attempt.millis());
    Allocation best = attempt.best();
    if (isBetter(solved, best)) {
      RebalanceDecision advice = RebalancePolicy.weigh(done.problem(), done.sheet(), solved);
      boolean newRemedies = solved.status() == Status.INFEASIBLE;
      publisher.answer(investor, advice, done.sheet(), newRemedies, unfinished, -1);
      best = solved;
    }
    if (unfinished) {
      add(investor, best, attempt.millis());
    } else {
      investor.answer = investor.answer.finished();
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
        || (found.status() == Status.FEASIBLE && variance(found) < variance(best));
  }

  private static double variance(Allocation allocation) {
    return requireNonNull(allocation.figures()).variance();
  }
}
