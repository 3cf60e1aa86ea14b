package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.branch.AutoSearch;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.function.Supplier;

/** Asks whether variants of a problem are feasible, within a share of what the solve has left. */
final class FeasibilityOracle {
  /** So that one hard question cannot starve the later ones. */
  private static final double SHARE_PER_PROBE = 0.4;

  /** Keeps a diagnosis finite where the solve has no limit. */
  private static final long MAX_NODES = 1_000_000;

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
      return UNDECIDED; // As where lifting an exclusion would need a price that there is not.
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

  /** Whether a limit left any question open. */
  boolean wasCutShort() {
    return undecided;
  }
}
