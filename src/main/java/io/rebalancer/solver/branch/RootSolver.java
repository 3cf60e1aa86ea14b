package io.rebalancer.solver.branch;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.BoundObserver;
import io.rebalancer.solver.relaxation.DiagonalDecomposition;
import io.rebalancer.solver.relaxation.DiagonalNewton;
import io.rebalancer.solver.relaxation.DualPoint;
import io.rebalancer.solver.relaxation.FactorNewton;
import io.rebalancer.solver.relaxation.Relaxation;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves the root relaxations of one search, choosing a start and a diagonal D for each. */
final class RootSolver {
  /** Above these sizes, a root with D = 0 would have too many assets in its working set. */
  private static final int LARGE = 600;

  private static final int LARGE_WHEN_TRACKING = 160;

  /** In units of a typical asset's variance. */
  private static final double RIDGE = 1e-2;

  /** As a fraction of capital. The active-set method closes a finer gap. */
  private static final double FINEST_NEWTON_GAP = 1e-5;

  /** A round of tuning counts as one node for this many assets. */
  private static final int ASSETS_PER_TUNING_NODE = 2;

  private final Problem problem;
  private final Incumbent incumbent;
  private final SearchBudget searchBudget;
  private final @Nullable BoundObserver observer;
  private @Nullable RootNode withoutCharges;
  private @Nullable RootStart newtonStart;

  /** The importance of each asset's entry of D, for the last narrowed root. */
  private double[] importance = {};

  private int tuningRounds;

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

  /**
   * For a loss under a large factor model: offers the rounded optimum of Newton's method, and
   * returns its bound. That often ends the search, and is otherwise the start of the first root.
   */
  double solveByNewton(ScaledProblem scaled) {
    if (!scaled.risk.isFactored() || !isLarge(scaled)) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] diagonal = DiagonalDecomposition.ofRiskModel(scaled.risk);

    double[][] factorRows = scaled.risk.factorRows();
    double gap =
        Math.max(SearchResult.allowedGap(problem, 0), FINEST_NEWTON_GAP * problem.capital())
            / scaled.valuePerUnit();
    DualPoint point =
        new FactorNewton(scaled, diagonal, factorRows).maximise(gap / 4, searchBudget);
    if (point == null) {
      return Double.NEGATIVE_INFINITY;
    }
    newtonStart = new RootStart(scaled, point.weights(), point.multipliers());
    double bound = relaxation(newtonStart, diagonal).boundAtStart(point.weights());
    if (bound < incumbent.cutoff()) {
      incumbent.offer(
          scaled.shares(FactorRounding.from(scaled, factorRows, point, bound + 0.9 * gap)));
    }
    return bound;
  }

  /**
   * The root of the full problem, given the trades of a previous allocation if there is one. It is
   * solved to the end even if holding is already known to be best, since its bound then says how
   * much trading could gain.
   */
  RootNode first(ScaledProblem scaled, double @Nullable [] previous) {
    RootStart start = RootStart.atZero(scaled);
    double cutoff =
        problem.subscription().objective() != null ? Double.POSITIVE_INFINITY : incumbent.cutoff();
    if (isLarge(scaled)) {
      start =
          withoutCharges == null
              ? requireNonNullElse(newtonStart, start)
              : RootStart.at(withoutCharges, scaled);
      withoutCharges = solved(start, DiagonalDecomposition.ofRiskModel(scaled.risk), cutoff);
      return withoutCharges;
    }
    double[] diagonal = DiagonalDecomposition.none(scaled.risk);
    Relaxation relaxation = relaxation(start, diagonal);
    if (previous != null) {
      relaxation.seedWorkingSet(previous);
    }
    boolean ended = relaxation.solveUnlessStalled(cutoff) >= incumbent.cutoff();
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
    RootStart start = earlier.narrowed().start();
    double gap = Math.min(incumbent.value() - bound, 0.1 * start.scaled().magnitude(bound));
    importance = DiagonalWeights.of(start.scaled(), start.weights(), gap);
    return solved(start, DiagonalDecomposition.of(start.scaled().risk, importance, searchBudget));
  }

  /**
   * Whether {@link #tuned} can follow this narrowed root. The paper's model is left out, since
   * another D could change which answer within the gap a document gets.
   */
  boolean canTune(RootNode root) {
    return problem.subscription().objective() != null
        && root.solved
        && DiagonalNewton.suits(root.scaled.risk, root.diagonal);
  }

  /** Whether the roots' D has been tuned, so that choosing one afresh would lose ground. */
  boolean hasTuned() {
    return tuningRounds > 0;
  }

  /**
   * The root of what the last narrowed one leaves open, with its D moved toward the assets whose
   * trades it combined. With a fixed or minimum fee, that is where most of the gap is.
   */
  RootNode tuned(RootNode last) {
    RootNode.Narrowing narrowing = last.narrowed();
    ScaledProblem scaled = narrowing.start().scaled();
    importance =
        Vectors.pick(DiagonalWeights.updated(importance, last, tuningRounds++), narrowing.kept());
    double[] diagonal = Vectors.pick(last.diagonal, narrowing.kept());
    searchBudget.spend(1 + scaled.size / ASSETS_PER_TUNING_NODE);
    return solved(
        narrowing.start(), DiagonalNewton.improve(scaled.risk, diagonal, importance, searchBudget));
  }

  /** The classical optimum of a problem, for a heuristic. */
  RootNode relaxed(RootStart start) {
    return solved(start, DiagonalDecomposition.none(start.scaled().risk), Double.POSITIVE_INFINITY);
  }

  private RootNode solved(RootStart start, double[] diagonal) {
    return solved(start, diagonal, incumbent.cutoff());
  }

  private RootNode solved(RootStart start, double[] diagonal, double cutoff) {
    Relaxation relaxation = relaxation(start, diagonal);
    relaxation.solve(cutoff);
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
