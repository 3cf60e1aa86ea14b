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
  private static final double SHARE_OF_ONE_PROBE = 0.4;

  /** Keeps a diagnosis finite where the solve has no limit. */
  private static final long MOST_NODES = 1_000_000;

  private static final double FIRST_ALLOCATION = 1;
  private static final SearchResult UNDECIDED = new SearchResult(null, 0);

  private final SearchBudget whole;
  private final SearchBudget share;
  private boolean undecided;

  FeasibilityOracle(SearchBudget whole, double fraction) {
    this.whole = whole;
    share = part(whole, fraction);
  }

  private static SearchBudget part(SearchBudget of, double fraction) {
    long nodes = (long) Math.ceil(fraction * Math.min(of.nodesLeft(), MOST_NODES));
    return new SearchBudget(fraction * of.millisLeft(), nodes);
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
    SearchBudget one = part(share, SHARE_OF_ONE_PROBE);
    SearchResult outcome = AutoSearch.solve(problem, FIRST_ALLOCATION, one);
    share.spend(one.nodes());
    whole.spend(one.nodes());
    undecided |= outcome.best() == null && !outcome.isInfeasible();
    return outcome;
  }

  boolean isSpent() {
    boolean spent = share.isSpent() || whole.isSpent();
    undecided |= spent;
    return spent;
  }

  /** Whether a limit left any question open. */
  boolean wasCutShort() {
    return undecided;
  }
}
