package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.investor.FailureSink;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;

/**
 * A test mode: solves cold what a warm start answered, and reports a failure where a cold solve
 * could not have given that answer. Two optimal answers may differ by the subscription's gap.
 */
final class WarmStartAudit {
  /** Keeps one hard problem from stopping the book. */
  private static final long MAX_NODES = 100_000;

  /** Covers the solver's own allowance for rounding, as a fraction of capital. */
  private static final double ROUNDING = 1e-8;

  private final BookSolver solver;
  private final Effort effort;
  private final FailureSink failures;

  WarmStartAudit(BookSolver solver, long nodeLimit, FailureSink failures) {
    this.solver = solver;
    this.effort = Effort.ofNodes(Math.min(MAX_NODES, nodeLimit));
    this.failures = failures;
  }

  /** Checks a tick that was skipped: deciding in full must repeat the hold, or be able to. */
  boolean confirmsHold(DecisionInput input, long now) {
    RebalanceDecision cold = RebalancePolicy.decide(input, null, now, this::solveCold);
    Allocation solved = cold.solved();
    if (solved == null) {
      return report(input.terms().investorId(), "the policy says " + cold.allocation().status());
    }
    Problem problem = input.problem();
    Portfolio held = Portfolio.held(problem);
    if (!held.violations().isEmpty()) {
      return report(solved.investorId(), "holding breaks " + held.violations());
    }
    if (cold.isOptimalHold() && !cold.repeatsLast(input)) {
      return report(solved.investorId(), "the hold should have been published again");
    }
    double gap = problem.subscription().solver().absoluteGapOrDefault() * problem.capital();
    return allows(problem, held.objectiveValue() - gap, solved);
  }

  /** Checks a solve: no cold answer may be below its lower bound. */
  boolean confirms(Problem problem, Allocation warm) {
    return warm.status() != Status.OPTIMAL
        || allows(problem, requireNonNull(warm.solver()).lowerBound(), solveCold(problem));
  }

  private boolean allows(Problem problem, double bound, Allocation cold) {
    if (!cold.status().isSolved()) {
      return cold.status() != Status.INFEASIBLE || report(cold.investorId(), "it is INFEASIBLE");
    }
    double loss = requireNonNull(requireNonNull(cold.figures()).loss());
    return loss >= bound - ROUNDING * Math.max(problem.capital(), Math.abs(loss))
        || report(cold.investorId(), "a loss of " + loss + " is below the bound of " + bound);
  }

  private Allocation solveCold(Problem problem) {
    Problem cold = Problem.of(problem.prices(), problem.subscription(), problem.frozen());
    return solver.solve(cold, effort, null);
  }

  private boolean report(String investorId, String finding) {
    failures.failed(
        investorId,
        new IllegalStateException("A cold solve contradicts the warm start: " + finding + "."));
    return false;
  }
}
