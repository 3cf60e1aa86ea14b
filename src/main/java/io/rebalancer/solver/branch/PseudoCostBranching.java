package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.FractionalTrades;
import io.rebalancer.solver.relaxation.Relaxation;
import io.rebalancer.solver.search.Precision;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a node's branch by pseudo-costs: how much earlier branches on the same asset raised the
 * bound, for the distance that they moved it.
 */
final class PseudoCostBranching {
  private static final double INTEGRALITY_TOLERANCE = 1e-7;
  private static final double MIN_SPLIT_FRACTION = 0.1;

  /** Whether to pay a fixed fee at all decides more than which of two lots to trade. */
  private static final double PRICED_JUMP_PREFERENCE = 4;

  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final Relaxation relaxation;
  private final FractionalTrades fractional;

  /**
   * By asset, kind of branch and direction: the summed gain of the bound, and the distance moved.
   */
  private final double[] gains;

  private final double[] distances;
  private final double[] totalGain = new double[2];
  private final double[] totalDistance = new double[2];

  PseudoCostBranching(
      ScaledProblem scaled, double[] diagonal, Relaxation relaxation, FractionalTrades fractional) {
    this.scaled = scaled;
    this.diagonal = diagonal;
    this.relaxation = relaxation;
    this.fractional = fractional;
    gains = new double[4 * scaled.size];
    distances = new double[4 * scaled.size];
  }

  /**
   * The best branch on an asset whose mean trade is not allowed, or whose term in a binding row is
   * underestimated at a jump. Null if there is none.
   *
   * @param greedy prefers the largest trade at a jump, to find a first allocation
   */
  @Nullable Branch choose(boolean greedy) {
    Branch best = null;
    double bestScore = -1;
    for (int k = 0; k < fractional.count; k++) {
      Branch branch = candidate(fractional.assets[k]);
      if (branch != null) {
        double score =
            greedy && branch.atJump()
                ? 1e6 + Math.abs(fractional.mean[branch.asset()]) * scaled.step[branch.asset()]
                : score(branch);
        if (score > bestScore) {
          best = branch;
          bestScore = score;
        }
      }
    }
    return best;
  }

  private @Nullable Branch candidate(int i) {
    double x = fractional.mean[i];
    if (scaled.integral[i] && Math.abs(x - Math.rint(x)) < INTEGRALITY_TOLERANCE) {
      x = Math.rint(x);
    }
    if (x <= fractional.least[i] || x >= fractional.greatest[i]) {
      return null;
    }
    Branch jump = scaled.columnCount() > 0 ? branchAtJump(i, x, true) : null;
    if (jump == null && scaled.costColumn >= 0) {
      jump = branchInConcaveStretch(i, x);
    }
    if (jump != null) {
      return jump;
    }
    double below = scaled.atOrBelow(i, x);
    return below == x ? null : branchBetween(i, x, below, scaled.atOrAbove(i, x), false);
  }

  /**
   * A branch next to "no trade" or "no position", if the relaxed trade combines across that jump
   * and so underestimates a separable term.
   */
  private @Nullable Branch branchAtJump(int i, double x, boolean weightedByMultiplier) {
    double least = fractional.least[i];
    boolean up = least == 0 || least == scaled.exitTrade(i);
    if (!up && fractional.greatest[i] != 0) {
      return null;
    }
    double below = up ? least : previous(i, 0);
    double above = up ? next(i, least) : 0;
    boolean between = up ? above < fractional.greatest[i] : below > least;
    if (!between
        || !(below < above)
        || relaxationError(
                i,
                Vectors.clamp(x, up ? above : least, up ? fractional.greatest[i] : below),
                weightedByMultiplier)
            <= 1e-11) {
      return null;
    }
    double span = (fractional.greatest[i] - least) * scaled.step[i];
    double share = (x - least) / (fractional.greatest[i] - least);
    return new Branch(i, below, above, share * span, (1 - share) * span, true);
  }

  /**
   * A branch where the relaxed trade underestimates a term without ending at a jump, as when it
   * combines a harvest with a purchase. It separates sales from purchases, or else bisects.
   */
  private @Nullable Branch branchInConcaveStretch(int i, double x) {
    double least = fractional.least[i];
    double greatest = fractional.greatest[i];
    if (!scaled.integral[i] || greatest - least <= 1 || relaxationError(i, x, true) <= 1e-11) {
      return null;
    }
    boolean bothSides = least < 0 && greatest > 0;
    double below = scaled.atOrBelow(i, bothSides ? (x < 0 ? -1 : 0) : (least + greatest) / 2);
    double span = (greatest - least) * scaled.step[i];
    double share = (x - least) / (greatest - least);
    return new Branch(i, below, next(i, below), share * span, (1 - share) * span, true);
  }

  private double next(int i, double x) {
    if (scaled.integral[i]) {
      return scaled.lotAbove(i, x);
    }
    double beside = x + 1e-12;
    // The sale of a tiny holding may be nearer than that to no trade, which must not be skipped.
    return scaled.atOrAbove(i, x < 0 ? Math.min(0, beside) : beside);
  }

  private double previous(int i, double x) {
    return scaled.atOrBelow(i, scaled.integral[i] ? x - 1 : x - 1e-12);
  }

  private double relaxationError(int i, double x, boolean weightedByMultiplier) {
    double sum = 0;
    double allowed = scaled.nearest(i, x);
    for (int j = 0; j < scaled.columnCount(); j++) {
      double multiplier = weightedByMultiplier ? relaxation.columnWeight(j) : 1;
      if (multiplier > 0) {
        sum +=
            multiplier
                * Math.max(
                    0,
                    relaxation
                        .primal()
                        .relaxationError(
                            i,
                            j,
                            scaled.integral[i] && allowed != scaled.atOrAbove(i, x) ? x : allowed));
      }
    }
    return sum;
  }

  private Branch branchBetween(int i, double x, double below, double above, boolean atJump) {
    double step = scaled.step[i];
    return new Branch(i, below, above, (x - below) * step, (above - x) * step, atJump);
  }

  /**
   * For when every mean trade is allowed: a branch on the asset whose terms the relaxation
   * underestimates most.
   */
  @Nullable Branch chooseByRelaxationError() {
    int worst = -1;
    double worstGap = 1e-14;
    for (int k = 0; k < fractional.count; k++) {
      int i = fractional.assets[k];
      double x = scaled.nearest(i, fractional.mean[i]);
      double spread =
          (x - fractional.least[i])
              * (fractional.greatest[i] - x)
              * scaled.step[i]
              * scaled.step[i];
      double gap = relaxationError(i, x, false) + Math.max(0, -diagonal[i]) * spread;
      if (gap > worstGap && spread > 0) {
        worst = i;
        worstGap = gap;
      }
    }
    if (worst < 0) {
      return null;
    }
    double x = scaled.nearest(worst, fractional.mean[worst]);
    Branch jump = scaled.columnCount() > 0 ? branchAtJump(worst, x, false) : null;
    if (jump != null) {
      return jump;
    }
    return scaled.integral[worst]
        ? branchBetween(worst, x, x, next(worst, x), false)
        : branchOnDivisible(worst, x);
  }

  /** A mean beside one of the combined trades would cut only a sliver off the range, each time. */
  private Branch branchOnDivisible(int i, double x) {
    double margin = MIN_SPLIT_FRACTION * (fractional.greatest[i] - fractional.least[i]);
    double at = Vectors.clamp(x, fractional.least[i] + margin, fractional.greatest[i] - margin);
    return new Branch(i, scaled.atOrBelow(i, at), scaled.atOrAbove(i, at), 0, 0, false);
  }

  /**
   * The first fallback, which needs no solved relaxation: bisects the widest range of whole lots.
   */
  @Nullable Branch bisectWidestRange() {
    int widest = -1;
    double width = 0;
    for (int i = 0; i < scaled.size; i++) {
      double range = (relaxation.high(i) - relaxation.low(i)) * scaled.step[i];
      if (scaled.integral[i] && range > width) {
        widest = i;
        width = range;
      }
    }
    if (widest < 0) {
      return null;
    }
    double below = scaled.atOrBelow(widest, (relaxation.low(widest) + relaxation.high(widest)) / 2);
    return new Branch(widest, below, next(widest, below), 0, 0, false);
  }

  /**
   * The second fallback: separates selling all of a tiny holding from selling some, and that from
   * selling none.
   */
  @Nullable Branch branchOnTinySale() {
    for (int i = 0; i < scaled.size; i++) {
      double low = relaxation.low(i);
      double high = relaxation.high(i);
      if (low < 0
          && low < high
          && !scaled.integral[i]
          && -scaled.exitTrade(i) <= Precision.TINY_HOLDING) {
        if (low == scaled.exitTrade(i)) {
          return new Branch(i, low, Math.min(high, next(i, low)), 0, 0, false);
        }
        if (high >= 0) {
          return new Branch(i, Math.max(low, previous(i, 0)), scaled.atOrAbove(i, 0), 0, 0, false);
        }
      }
    }
    return null;
  }

  private double score(Branch branch) {
    double sum = expectedGain(branch, false) + expectedGain(branch, true);
    return branch.atJump() && scaled.costColumn >= 0 ? PRICED_JUMP_PREFERENCE * sum : sum;
  }

  /** The expected gain of the bound in one child. */
  double expectedGain(Branch branch, boolean up) {
    int kind = branch.atJump() ? 1 : 0;
    int index = index(branch, up);
    double typical = totalDistance[kind] > 0 ? totalGain[kind] / totalDistance[kind] : 1;
    double width = branch.downward() + branch.upward();
    double prior = width * width / 2;
    double rate = (gains[index] + typical * prior) / (distances[index] + prior + Double.MIN_NORMAL);
    return rate * distance(branch, up);
  }

  private static double distance(Branch branch, boolean up) {
    return (branch.downward() + branch.upward()) * (up ? branch.upward() : branch.downward());
  }

  private static int index(Branch branch, boolean up) {
    return 4 * branch.asset() + (branch.atJump() ? 2 : 0) + (up ? 1 : 0);
  }

  void updatePseudoCosts(Branch branch, boolean up, double gain) {
    if (gain >= 0 && gain < Double.POSITIVE_INFINITY && distance(branch, up) > 0) {
      gains[index(branch, up)] += gain;
      distances[index(branch, up)] += distance(branch, up);
      totalGain[branch.atJump() ? 1 : 0] += gain;
      totalDistance[branch.atJump() ? 1 : 0] += distance(branch, up);
    }
  }
}
