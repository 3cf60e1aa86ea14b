package io.rebalancer.book.schedule;

import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.investor.FailureSink;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.WarmStart;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes and publishes one investor's decision on the book's thread, within a short time limit. An
 * answer that is not proved by then goes to the {@link BackgroundSolver}.
 */
final class ForegroundSolver {
  private final BookSolver solver;
  private final long nodeLimit;
  private final DueQueue queue;
  private final @Nullable BackgroundSolver background;
  private final @Nullable WarmStartAudit audit;
  private final FailureSink failures;
  private final Map<AnswerSource, Long> answerCounts = new EnumMap<>(AnswerSource.class);

  ForegroundSolver(
      BookSolver solver,
      long nodeLimit,
      DueQueue queue,
      @Nullable BackgroundSolver background,
      @Nullable WarmStartAudit audit,
      FailureSink failures) {
    this.solver = solver;
    this.nodeLimit = nodeLimit;
    this.queue = queue;
    this.background = background;
    this.audit = audit;
    this.failures = failures;
  }

  long answerCount(AnswerSource source) {
    return answerCounts.getOrDefault(source, 0L);
  }

  void decide(ScheduledInvestor investor, long dueSince, long now) {
    if (investor.hasKeptHold() && (investor.onlyTimestampsChanged() || proveHold(investor, now))) {
      investor.confirm();
    } else {
      decideInFull(investor, dueSince, now);
    }
    if (investor.hasKeptProof()) {
      investor.investor().unload();
    }
  }

  private void decideInFull(ScheduledInvestor investor, long dueSince, long now) {
    boolean publishAlways = investor.active().terms().policy().publish() == Policy.Publish.ALWAYS;
    if ((!publishAlways && investor.onlyTimestampsChanged())
        || keepsWaiting(investor, publishAlways, now)) {
      investor.confirm();
    } else {
      solveAndPublish(investor, publishAlways, dueSince, now);
    }
  }

  /**
   * A tick does not restart the search that orders wait for, or it might never end. Nor can it
   * change the hold for open orders.
   */
  private boolean keepsWaiting(ScheduledInvestor investor, boolean publishAlways, long now) {
    return investor.isStillWaiting(now)
        && (investor.awaitsSearch()
            ? background != null && background.has(investor)
            : !publishAlways);
  }

  private boolean proveHold(ScheduledInvestor investor, long now) {
    try {
      if (!investor.isHoldProved(now)) {
        return false;
      }
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError | AssertionError fault) {
      failures.failed(investor.investor().id(), fault);
      investor.discardWarmStart();
      return false;
    }
    if (audit != null && !audit.confirmsHold(investor.input(), now)) {
      investor.discardWarmStart();
      return false;
    }
    answerCounts.merge(investor.lastSource(), 1L, Long::sum);
    investor.timeBudget().recordHold(queue.tickCount(investor.market()), now);
    return true;
  }

  private void solveAndPublish(
      ScheduledInvestor investor, boolean publishAlways, long dueSince, long now) {
    // Diagnosing an infeasible problem can take longer than the time between ticks, so a tick alone
    // does not cancel it.
    boolean keepDiagnosing =
        background != null
            && !publishAlways
            && background.isDiagnosing(investor)
            && !investor.termsOrAccountChanged();
    if (background != null && !keepDiagnosing) {
      background.remove(investor);
    }
    DecisionInput input = investor.input();
    boolean hadProof = investor.hasKeptProof();
    SolveTimeBudget timeBudget = investor.timeBudget();
    long tickCount = queue.tickCount(investor.market());
    double millis =
        background == null
            ? Double.POSITIVE_INFINITY
            : timeBudget.millis(tickCount, queue.size(), now, hadProof);
    RebalanceDecision decision = applyPolicy(investor, input, now, millis);
    if (timeBudget.shouldRetry(decision.solved(), millis)) {
      millis = SolveTimeBudget.RETRY_MILLIS;
      decision = applyPolicy(investor, input, now, millis);
    }
    Allocation solved = decision.solved();
    boolean improvable = false;
    if (solved != null) {
      answerCounts.merge(investor.lastSource(), 1L, Long::sum);
      improvable = background != null && background.couldImprove(solved, input.terms(), millis);
      timeBudget.recordSolve(solved, improvable, tickCount, now);
    }
    boolean force = publishAlways;
    if (!publishAlways
        && decision.allocation().status() == Status.INFEASIBLE
        && decision.repeatsLast(input)) {
      // Still infeasible. The published diagnosis is replaced only if it was cut short.
      boolean lastWasCutShort = input.last().improvable();
      force = lastWasCutShort && !improvable;
      improvable &= lastWasCutShort;
      keepDiagnosing &= improvable;
    } else {
      keepDiagnosing = false;
    }
    investor.decide(input, decision, force, improvable, dueSince);
    if (!publishAlways && decision.isOptimalHold()) {
      investor.keepHold();
    }
    if (background != null && !keepDiagnosing) {
      background.remove(investor);
      if (improvable) {
        background.add(investor, solved, millis);
      }
    }
  }

  private RebalanceDecision applyPolicy(
      ScheduledInvestor investor, DecisionInput input, long now, double millis) {
    Effort effort = new Effort(millis, nodeLimit);
    try {
      return RebalancePolicy.decide(
          input, investor.orderHold(input, now), now, problem -> solve(investor, problem, effort));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError | AssertionError fault) {
      failures.failed(input.terms().investorId(), fault);
      investor.discardWarmStart();
      return RebalanceDecision.empty(
          input.terms(),
          Status.UNKNOWN,
          "The search failed, and the cause is in the log. It is tried again at the next change.");
    }
  }

  private Allocation solve(ScheduledInvestor investor, Problem problem, Effort effort) {
    WarmStart warmStart = investor.warmStart(problem.subscription());
    Allocation answer = solver.solve(problem, effort, warmStart);
    if (audit != null && warmStart != null && !audit.confirms(problem, answer)) {
      investor.discardWarmStart();
      return solver.solve(problem, effort, null);
    }
    return answer;
  }
}
