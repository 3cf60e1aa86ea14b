package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.search.SearchBudget;

/**
 * Enumerates whole lots in growing radii around an {@link ExpansionPoint}, as a sphere decoder
 * does. A radius is measured in the objective, above the expansion's bound. So once a pass is
 * complete, every portfolio that it did not visit is at or above that bound plus the radius.
 *
 * <p>A step costs a hundredth of a relaxation, but its bound ignores the separable rows and the
 * ranges of the assets still to be fixed. So it wins where lots are fine or assets few, and its
 * caller limits its nodes.
 */
public final class LatticeSearch {
  /** Where the trades that are found go. */
  public interface SolutionSink {
    /** The objective below which trades are of interest. */
    double cutoff();

    /** Takes trades that satisfy the rows. Returns false to end the search. */
    boolean offer(double[] trades);
  }

  /** The first radius, as a share of the summed curvatures. Rounding alone costs a twelfth. */
  private static final double FIRST_RADIUS = 0.1;

  /** Each pass should take about this many times the steps of the last. */
  private static final double EFFORT_GROWTH = 5;

  private final ScaledProblem scaled;
  private final ExpansionPoint expansion;
  private final EnumerationOrder order;
  private final SolutionSink sink;
  private final SearchBudget searchBudget;
  private boolean usable;
  private double searchedRadius;
  private double nextRadius;
  private long nextSteps;
  private long lastSteps;

  /** The steps of a pass grow about as its radius to this power. */
  private double dimension;

  /** Every divisible asset of the problem must be fixed. */
  public LatticeSearch(
      ScaledProblem scaled,
      ExpansionPoint expansion,
      SolutionSink sink,
      SearchBudget searchBudget) {
    this.scaled = scaled;
    this.expansion = expansion;
    this.sink = sink;
    this.searchBudget = searchBudget;
    order = new EnumerationOrder(scaled, expansion);
    usable = order.placeFree();
    dimension = Math.max(2, order.free / 3.0);
    for (int l = 0; l < order.count; l++) {
      nextRadius += FIRST_RADIUS * order.curvature[l];
    }
    nextRadius = Math.max(nextRadius, 1e-9 * Math.abs(expansion.bound) + 1e-15);
  }

  private void planAfter(double radius, long taken) {
    if (lastSteps > order.count && taken > lastSteps) {
      double seen = Math.log((double) taken / lastSteps) / Math.log(radius / searchedRadius);
      dimension = Math.max(2, (dimension + 2 * seen) / 3);
    }
    double growth = taken < 4L * order.count ? EFFORT_GROWTH * EFFORT_GROWTH : EFFORT_GROWTH;
    nextRadius = radius * Math.min(2, Math.pow(growth, 1 / dimension));
    nextSteps = (long) (EFFORT_GROWTH / 2 * taken);
    lastSteps = taken;
  }

  /**
   * A lower bound on the objective of all feasible trades that have not been offered to the sink.
   */
  public double bound() {
    return Math.min(expansion.bound + searchedRadius, sink.cutoff());
  }

  /** Searches until the cutoff is reached, or the next radius would take more than the nodes. */
  public void advance(long nodes) {
    long steps = nodes * RadiusEnumeration.STEPS_PER_NODE;
    while (usable
        && nextSteps <= steps
        && expansion.bound + searchedRadius < sink.cutoff()
        && !searchBudget.isSpent()) {
      double needed = sink.cutoff() - expansion.bound;
      double radius =
          needed < nextRadius * Math.pow(EFFORT_GROWTH, 1 / dimension) ? needed : nextRadius;
      usable = order.widenTo(radius);
      long taken =
          usable
              ? new RadiusEnumeration(scaled, expansion, order, sink, searchBudget)
                  .run(radius, steps)
              : -1;
      if (taken < 0) {
        nextSteps = 3 * steps;
        return;
      }
      steps -= taken + 8L * order.count + 32;
      planAfter(radius, taken);
      searchedRadius = radius == needed ? Double.POSITIVE_INFINITY : radius;
    }
  }
}
