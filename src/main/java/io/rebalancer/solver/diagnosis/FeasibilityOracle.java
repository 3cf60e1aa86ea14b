package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.branch.AutoSearch;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.function.Supplier;

/**
 * Tests variants of a problem for feasibility, within a share of the solve's remaining time and
 * nodes. Each test is called a probe.
 */
final class FeasibilityOracle {
  /**
   * The share of what is left that one probe may use, so that a hard one cannot starve the rest.
   */
  private static final double SHARE_PER_PROBE = 0.4;

  /** Bounds the work of a diagnosis if the solve has no limit. */
  private static final long MAX_NODES = 1_000_000;

  /** A relative gap of 100% stops a search at its first feasible allocation. */
  private static final double ANY_FEASIBLE_GAP = 1;

  private static final SearchResult UNDECIDED = new SearchResult(null, 0);

  private final SearchBudget solveBudget;
  private final SearchBudget ownBudget;
  private boolean undecided;

  FeasibilityOracle(SearchBudget solveBudget, double fraction) {
    this.solveBudget = solveBudget;
    ownBudget = fractionOf(solveBudget, fraction);
  }

  private static SearchBudget fractionOf(SearchBudget budget, double fraction) {
    long nodes = (long) Math.ceil(fraction * Math.min(budget.nodesLeft(), MAX_NODES));
    return new SearchBudget(fraction * budget.millisLeft(), nodes);
  }

  SearchResult probe(Supplier<Problem> variant) {
    if (isSpent()) {
      return UNDECIDED;
    }
    Problem problem;
    try {
      problem = variant.get();
    } catch (InvalidInputException e) {
      return UNDECIDED; // For example, an asset that is no longer excluded has no price.
    }
    if (problem.capital() <= 0) {
      return SearchResult.INFEASIBLE;
    }
    SearchBudget probeBudget = fractionOf(ownBudget, SHARE_PER_PROBE);
    SearchResult result = AutoSearch.solve(problem, ANY_FEASIBLE_GAP, probeBudget);
    ownBudget.spend(probeBudget.nodes());
    solveBudget.spend(probeBudget.nodes());
    undecided |= result.best() == null && !result.isInfeasible();
    return result;
  }

  boolean isSpent() {
    boolean spent = ownBudget.isSpent() || solveBudget.isSpent();
    undecided |= spent;
    return spent;
  }

  /** Returns true if a time or node limit left any probe undecided. */
  boolean wasCutShort() {
    return undecided;
  }
}
