package io.rebalancer.solver.branch;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.relaxation.BoundObserver;
import io.rebalancer.solver.relaxation.DiagonalDecomposition;
import io.rebalancer.solver.relaxation.Relaxation;
import io.rebalancer.solver.search.SearchBudget;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves the root relaxations of one search, choosing a start and a diagonal D for each. */
final class RootSolver {
  /** Above these sizes, a root with D = 0 would have too many assets in its working set. */
  private static final int LARGE = 600;

  private static final int LARGE_WHEN_TRACKING = 160;

  /** In units of a typical asset's variance. */
  private static final double RIDGE = 1e-2;

  private final Problem problem;
  private final Incumbent incumbent;
  private final SearchBudget searchBudget;
  private final @Nullable BoundObserver observer;
  private @Nullable RootNode withoutCharges;

  RootSolver(
      Problem problem,
      Incumbent incumbent,
      SearchBudget searchBudget,
      @Nullable BoundObserver observer) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.searchBudget = searchBudget;
    this.observer = observer;
  }

  boolean isLarge(ScaledProblem scaled) {
    boolean tracks = !problem.subscription().benchmark().isEmpty();
    return scaled.size > (tracks ? LARGE_WHEN_TRACKING : LARGE)
        && IntStream.range(0, scaled.size).anyMatch(i -> scaled.risk.diagonalPart(i) > 0);
  }

  /** The root of the full problem, given the trades of a previous allocation if there is one. */
  RootNode first(ScaledProblem scaled, double @Nullable [] previous) {
    RootStart start = RootStart.atZero(scaled);
    if (isLarge(scaled)) {
      start = withoutCharges == null ? start : RootStart.at(withoutCharges, scaled);
      withoutCharges = solved(start, DiagonalDecomposition.ofRiskModel(scaled));
      return withoutCharges;
    }
    double[] diagonal = DiagonalDecomposition.none(scaled);
    Relaxation relaxation = relaxation(start, diagonal);
    if (previous != null) {
      relaxation.seedWorkingSet(previous);
    }
    boolean ended = relaxation.solveUnlessStalled(incumbent.cutoff()) >= incumbent.cutoff();
    return ended || relaxation.isSolved() || searchBudget.isLate()
        ? new RootNode(start, diagonal, relaxation, incumbent)
        : solveFromRidgeOptimum(scaled, diagonal);
  }

  /**
   * Under a singular V all assets tie at a bound of 0, and the method can stall there for ever. The
   * optimum of the problem with a ridge added to V is a start beyond that point. That problem's own
   * bound is not valid here, and is not used.
   */
  private RootNode solveFromRidgeOptimum(ScaledProblem scaled, double[] diagonal) {
    RootNode nearby = solved(RootStart.atZero(scaled.withRidge(RIDGE)), diagonal);
    return solved(RootStart.at(nearby, scaled), diagonal);
  }

  /** The root of what an earlier one leaves open, with a D chosen for the assets that remain. */
  RootNode narrowed(RootNode earlier, double bound) {
    RootStart start = earlier.narrowed();
    double gap = Math.min(incumbent.value() - bound, 0.1 * start.scaled().magnitude(bound));
    double[] importance = DiagonalWeights.of(start.scaled(), start.weights(), gap);
    return solved(start, DiagonalDecomposition.of(start.scaled(), importance, searchBudget));
  }

  private RootNode solved(RootStart start, double[] diagonal) {
    Relaxation relaxation = relaxation(start, diagonal);
    relaxation.solve(incumbent.cutoff());
    return new RootNode(start, diagonal, relaxation, incumbent);
  }

  private Relaxation relaxation(RootStart start, double[] diagonal) {
    return new Relaxation(
        start.scaled(),
        diagonal,
        start.weights(),
        start.multipliers(),
        incumbent.toleranceShare(),
        searchBudget,
        observer);
  }
}
