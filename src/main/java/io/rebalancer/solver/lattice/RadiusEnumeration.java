package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;

/**
 * One pass over all whole lots within a radius of the centre, nearest first at each level.
 *
 * <p>With the levels from l up fixed, the rest can at best move the rows' slacks at the cost that
 * their {@link SlackBound} says. That bound is convex in the level's own lots, so a side ends once
 * it is past the radius and rising.
 */
final class RadiusEnumeration {
  /** Steps that count as one node, being about as long as a node of the branching search. */
  static final int STEPS_PER_NODE = 128;

  private final ScaledProblem instance;
  private final ExpansionPoint centre;
  private final EnumerationOrder levels;
  private final LatticeSearch.SolutionSink goal;
  private final SearchBudget allowance;
  private final int rows;
  private final double[] trades;
  private final double[] distance;

  /** By level: the rows' slacks and multipliers once that level is fixed. */
  private final double[][] slack;

  private final double[][] multipliers;

  /**
   * {@code sums[l][j]} couples level l to levels j and above; it is stale below {@code stale[l]}.
   */
  private final double[][] sums;

  private final int[] stale;
  private double radius;
  private long stepsLeft;
  private int untilNode = STEPS_PER_NODE;
  private boolean stopped;

  RadiusEnumeration(
      ScaledProblem instance,
      ExpansionPoint centre,
      EnumerationOrder levels,
      LatticeSearch.SolutionSink goal,
      SearchBudget allowance) {
    this.instance = instance;
    this.centre = centre;
    this.levels = levels;
    this.goal = goal;
    this.allowance = allowance;
    int count = levels.count;
    rows = levels.rows.length;
    trades = centre.trades.clone();
    distance = new double[count];
    slack = new double[count + 1][];
    multipliers = new double[count + 1][];
    sums = new double[count][];
    stale = new int[count + 1];
    for (int l = 0; l < count; l++) {
      slack[l] = new double[levels.width()];
      multipliers[l] = new double[levels.width()];
      sums[l] = new double[count + 1];
    }
    slack[count] = Arrays.copyOf(Vectors.pick(centre.slack, levels.rows), levels.width());
    multipliers[count] = new double[levels.width()];
  }

  /** Returns the steps taken, or -1 if it had to stop before the end. */
  long run(double within, long steps) {
    radius = within;
    stepsLeft = steps;
    Arrays.fill(stale, levels.count - 1);
    if (levels.count == 0) {
      arrive();
    } else {
      search(levels.count - 1, 0, 0);
    }
    return stopped ? -1 : steps - stepsLeft + STEPS_PER_NODE - untilNode;
  }

  /** Tries the lots of level l, given the cost of the levels above and the bound with them. */
  private void search(int l, double above, double bound) {
    int i = levels.asset[l];
    double curvature = levels.curvature[l];
    double middle = centre.trades[i];
    double level = centre.level[i];
    double price = centre.slope[i];
    double bend = centre.bend[i];
    double[] reach = levels.reach[l];
    double origin = middle - coupled(l);
    double aim = origin + pull(multipliers[l + 1], reach) * levels.halfReciprocal[l];
    double low = instance.low[i];
    double high = instance.high[i];
    double lowest = (curvature * aim + bend * middle - price / 2) * levels.bentReciprocal[l];
    double best = Vectors.clamp(lowest, low, high);
    double up = Math.ceil(best);
    double down = up - 1;
    while (up <= high || down >= low) {
      boolean rising = down < low || (up <= high && up - best <= best - down);
      double x = rising ? up++ : down--;
      double priced = level + (x - middle) * (price + bend * (x - middle));
      if (bound + priced + curvature * (x - aim) * (x - aim) >= radius) {
        return;
      }
      if (--untilNode == 0) {
        countNode();
      }
      double z = x - origin;
      double fixed = above + priced + curvature * z * z;
      double total = fixed + ahead(l, z);
      if (total < radius) {
        descend(l, x, fixed, total);
      } else {
        double slope =
            2 * (curvature * z + bend * (x - middle)) + price - pull(multipliers[l], reach);
        if (rising && slope >= 0) {
          up = Double.POSITIVE_INFINITY;
        } else if (!rising && slope <= 0) {
          down = Double.NEGATIVE_INFINITY;
        }
      }
    }
  }

  private void descend(int l, double x, double fixed, double bound) {
    int i = levels.asset[l];
    PiecewiseTerms curve = instance.curves[i];
    if (curve != null && !curve.allows(x)) {
      return;
    }
    trades[i] = x;
    distance[l] = x - centre.trades[i];
    if (l == 0) {
      arrive();
    } else {
      stale[l - 1] = Math.max(stale[l - 1], l);
      search(l - 1, fixed, bound);
    }
  }

  /**
   * How far the levels above shift the centre of level l. Only what has changed is summed again.
   */
  private double coupled(int l) {
    double[] sum = sums[l];
    double[] coupling = levels.coupling[l];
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
  private double ahead(int l, double z) {
    double[] s = slack[l];
    double[] before = slack[l + 1];
    double[] reach = levels.reach[l];
    // Starting a loop costs more than these first rows do, and there are seldom others.
    s[0] = before[0] - reach[0] * z;
    s[1] = before[1] - reach[1] * z;
    for (int r = EnumerationOrder.LEAST_WIDTH; r < rows; r++) {
      s[r] = before[r] - reach[r] * z;
    }
    return levels.give[l].least(s, multipliers[l + 1], multipliers[l]);
  }

  private double pull(double[] mu, double[] reach) {
    double sum = mu[0] * reach[0] + mu[1] * reach[1];
    for (int r = EnumerationOrder.LEAST_WIDTH; r < rows; r++) {
      sum += mu[r] * reach[r];
    }
    return sum;
  }

  private void arrive() {
    double[] used = new double[instance.rows.size];
    for (int i = 0; i < trades.length; i++) {
      instance.addUse(i, trades[i], 1, used);
    }
    stepsLeft -= trades.length / 2;
    for (int j = 0; j < used.length; j++) {
      if (used[j] > instance.rows.limit[j] + instance.rows.tolerance[j]) {
        return;
      }
    }
    if (goal.offer(trades)) {
      radius = Math.min(radius, goal.cutoff() - centre.bound);
    } else {
      stop();
    }
  }

  private void countNode() {
    untilNode = STEPS_PER_NODE;
    stepsLeft -= STEPS_PER_NODE;
    allowance.spend(1);
    if (stepsLeft <= 0 || allowance.isSpent()) {
      stop();
    }
  }

  private void stop() {
    stopped = true;
    radius = Double.NEGATIVE_INFINITY;
  }
}
