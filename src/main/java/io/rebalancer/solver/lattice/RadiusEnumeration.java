package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;

/**
 * One Schnorr–Euchner enumeration of the whole lots within a radius: depth first, and at each level
 * outward from the best value, nearest first.
 *
 * <p>With the levels from l up fixed, {@link SlackBound} gives a lower bound on what the levels
 * below and the rows' slacks add. The total is convex in level l's lots, so a direction ends once
 * the total is past the radius and rising.
 */
final class RadiusEnumeration {
  /** Steps that count as one node, since they take about as long as a node of branch and bound. */
  static final int STEPS_PER_NODE = 128;

  private final ScaledProblem scaled;
  private final ExpansionPoint expansion;
  private final EnumerationOrder order;
  private final LatticeSearch.SolutionSink sink;
  private final SearchBudget searchBudget;
  private final int rows;
  private final double[] trades;
  private final double[] distance;

  /** By level: the rows' slacks and multipliers once that level is fixed. */
  private final double[][] slack;

  private final double[][] multipliers;

  /**
   * {@code partialSums[l][j]} couples level l to levels j and above; it is stale below {@code
   * stale[l]}.
   */
  private final double[][] partialSums;

  private final int[] stale;
  private double radius;
  private long stepsLeft;
  private int untilNode = STEPS_PER_NODE;
  private boolean stopped;

  RadiusEnumeration(
      ScaledProblem scaled,
      ExpansionPoint expansion,
      EnumerationOrder order,
      LatticeSearch.SolutionSink sink,
      SearchBudget searchBudget) {
    this.scaled = scaled;
    this.expansion = expansion;
    this.order = order;
    this.sink = sink;
    this.searchBudget = searchBudget;
    int count = order.count;
    rows = order.rows.length;
    trades = expansion.trades.clone();
    distance = new double[count];
    slack = new double[count + 1][];
    multipliers = new double[count + 1][];
    partialSums = new double[count][];
    stale = new int[count + 1];
    for (int l = 0; l < count; l++) {
      slack[l] = new double[order.width()];
      multipliers[l] = new double[order.width()];
      partialSums[l] = new double[count + 1];
    }
    slack[count] = Arrays.copyOf(Vectors.pick(expansion.slack, order.rows), order.width());
    multipliers[count] = new double[order.width()];
  }

  /** Returns the steps taken, or -1 if it had to stop before the end. */
  long run(double within, long steps) {
    radius = within;
    stepsLeft = steps;
    Arrays.fill(stale, order.count - 1);
    if (order.count == 0) {
      visitLeaf();
    } else {
      search(order.count - 1, 0, 0);
    }
    return stopped ? -1 : steps - stepsLeft + STEPS_PER_NODE - untilNode;
  }

  /** Tries the lots of level l, given the cost of the levels above and the bound with them. */
  private void search(int l, double costAbove, double bound) {
    int i = order.asset[l];
    double curvature = order.curvature[l];
    double relaxedTrade = expansion.trades[i];
    double ownOffset = expansion.ownOffset[i];
    double ownSlope = expansion.ownSlope[i];
    double ownCurvature = expansion.ownCurvature[i];
    double[] rowRates = order.rowRates[l];
    double conditionalOptimum = relaxedTrade - couplingShift(l);
    double shiftedOptimum =
        conditionalOptimum + weightedRate(multipliers[l + 1], rowRates) * order.halfReciprocal[l];
    double low = scaled.low[i];
    double high = scaled.high[i];
    double minimiser =
        (curvature * shiftedOptimum + ownCurvature * relaxedTrade - ownSlope / 2)
            * order.totalReciprocal[l];
    double best = Vectors.clamp(minimiser, low, high);
    double up = Math.ceil(best);
    double down = up - 1;
    while (up <= high || down >= low) {
      boolean rising = down < low || (up <= high && up - best <= best - down);
      double x = rising ? up++ : down--;
      double ownTerm =
          ownOffset + (x - relaxedTrade) * (ownSlope + ownCurvature * (x - relaxedTrade));
      if (bound + ownTerm + curvature * (x - shiftedOptimum) * (x - shiftedOptimum) >= radius) {
        return;
      }
      if (--untilNode == 0) {
        countNode();
      }
      double z = x - conditionalOptimum;
      double fixedCost = costAbove + ownTerm + curvature * z * z;
      double total = fixedCost + lookAheadBound(l, z);
      if (total < radius) {
        descend(l, x, fixedCost, total);
      } else {
        double slope =
            2 * (curvature * z + ownCurvature * (x - relaxedTrade))
                + ownSlope
                - weightedRate(multipliers[l], rowRates);
        if (rising && slope >= 0) {
          up = Double.POSITIVE_INFINITY;
        } else if (!rising && slope <= 0) {
          down = Double.NEGATIVE_INFINITY;
        }
      }
    }
  }

  private void descend(int l, double x, double fixedCost, double bound) {
    int i = order.asset[l];
    PiecewiseTerms terms = scaled.terms[i];
    if (terms != null && !terms.allows(x)) {
      return;
    }
    trades[i] = x;
    distance[l] = x - expansion.trades[i];
    if (l == 0) {
      visitLeaf();
    } else {
      stale[l - 1] = Math.max(stale[l - 1], l);
      search(l - 1, fixedCost, bound);
    }
  }

  /**
   * How far the levels above shift the optimum of level l. Only what has changed is summed again.
   */
  private double couplingShift(int l) {
    double[] sum = partialSums[l];
    double[] coupling = order.coupling[l];
    int from = stale[l];
    for (int j = from; j > l; j--) {
      sum[j] = sum[j + 1] + coupling[j] * distance[j];
    }
    if (l > 0) {
      stale[l - 1] = Math.max(stale[l - 1], from);
    }
    stale[l] = l;
    return sum[l + 1];
  }

  /** The least that the levels below l and the rows' slacks can add. */
  private double lookAheadBound(int l, double z) {
    double[] s = slack[l];
    double[] before = slack[l + 1];
    double[] rowRates = order.rowRates[l];
    // Starting a loop costs more than these first rows do, and there are seldom others.
    s[0] = before[0] - rowRates[0] * z;
    s[1] = before[1] - rowRates[1] * z;
    for (int r = EnumerationOrder.MIN_WIDTH; r < rows; r++) {
      s[r] = before[r] - rowRates[r] * z;
    }
    return order.slackBounds[l].evaluate(s, multipliers[l + 1], multipliers[l]);
  }

  private double weightedRate(double[] mu, double[] rowRates) {
    double sum = mu[0] * rowRates[0] + mu[1] * rowRates[1];
    for (int r = EnumerationOrder.MIN_WIDTH; r < rows; r++) {
      sum += mu[r] * rowRates[r];
    }
    return sum;
  }

  private void visitLeaf() {
    double[] rowActivity = new double[scaled.rows.size];
    for (int i = 0; i < trades.length; i++) {
      scaled.addRowActivity(i, trades[i], 1, rowActivity);
    }
    stepsLeft -= trades.length / 2;
    for (int j = 0; j < rowActivity.length; j++) {
      if (rowActivity[j] > scaled.rows.limit[j] + scaled.rows.tolerance[j]) {
        return;
      }
    }
    if (sink.offer(trades)) {
      radius = Math.min(radius, sink.cutoff() - expansion.bound);
    } else {
      stop();
    }
  }

  private void countNode() {
    untilNode = STEPS_PER_NODE;
    stepsLeft -= STEPS_PER_NODE;
    searchBudget.spend(1);
    if (stepsLeft <= 0 || searchBudget.isSpent()) {
      stop();
    }
  }

  private void stop() {
    stopped = true;
    radius = Double.NEGATIVE_INFINITY;
  }
}
