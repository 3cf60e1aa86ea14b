package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.FractionalTrades;
import io.rebalancer.solver.relaxation.Relaxation;
import io.rebalancer.solver.search.Precision;
import org.jspecify.annotations.Nullable;

/** Chooses where to split a node, and learns from what earlier splits did to the bound. */
final class PseudoCostBranching {
  private static final double WHOLE = 1e-7;

  private final ScaledProblem instance;
  private final double[] diagonal;
  private final Relaxation relaxation;
  private final FractionalTrades blend;

  /**
   * By asset, kind of split and direction: the summed gain of the bound, and the distance moved.
   */
  private final double[] gains;

  private final double[] distances;
  private final double[] totalGain = new double[2];
  private final double[] totalDistance = new double[2];

  PseudoCostBranching(
      ScaledProblem instance, double[] diagonal, Relaxation relaxation, FractionalTrades blend) {
    this.instance = instance;
    this.diagonal = diagonal;
    this.relaxation = relaxation;
    this.blend = blend;
    gains = new double[4 * instance.size];
    distances = new double[4 * instance.size];
  }

  /** The best split of an asset whose mean trade is not allowed or hides a priced charge. */
  @Nullable Branch choose(boolean greedy) {
    Branch best = null;
    double bestScore = -1;
    for (int k = 0; k < blend.count; k++) {
      Branch split = candidate(blend.mixed[k]);
      if (split != null) {
        double score =
            greedy && split.atJump()
                ? 1e6 + Math.abs(blend.mean[split.asset()]) * instance.step[split.asset()]
                : score(split);
        if (score > bestScore) {
          best = split;
          bestScore = score;
        }
      }
    }
    return best;
  }

  private @Nullable Branch candidate(int i) {
    double x = blend.mean[i];
    if (instance.whole[i] && Math.abs(x - Math.rint(x)) < WHOLE) {
      x = Math.rint(x);
    }
    if (x <= blend.least[i] || x >= blend.greatest[i]) {
      return null;
    }
    Branch jump = instance.rows.caps > 0 ? atJump(i, x, true) : null;
    if (jump != null) {
      return jump;
    }
    double below = instance.atOrBelow(i, x);
    return below == x ? null : split(i, x, below, instance.atOrAbove(i, x), false);
  }

  /** A split beside no trade or no position, if the mix reaches over that and so saves on a cap. */
  private @Nullable Branch atJump(int i, double x, boolean pricedOnly) {
    double least = blend.least[i];
    boolean up = least == 0 || least == instance.exit(i);
    if (!up && blend.greatest[i] != 0) {
      return null;
    }
    double below = up ? least : previous(i, 0);
    double above = up ? next(i, least) : 0;
    boolean between = up ? above < blend.greatest[i] : below > least;
    if (!between
        || !(below < above)
        || hidden(
                i, Vectors.clamp(x, up ? above : least, up ? blend.greatest[i] : below), pricedOnly)
            <= 1e-11) {
      return null;
    }
    double span = (blend.greatest[i] - least) * instance.step[i];
    double share = (x - least) / (blend.greatest[i] - least);
    return new Branch(i, below, above, share * span, (1 - share) * span, true);
  }

  private double next(int i, double x) {
    double beside = instance.whole[i] ? x + 1 : x + 1e-12;
    // The sale of a tiny holding may be nearer than that to no trade, which must not be skipped.
    return instance.atOrAbove(i, x < 0 ? Math.min(0, beside) : beside);
  }

  private double previous(int i, double x) {
    return instance.atOrBelow(i, instance.whole[i] ? x - 1 : x - 1e-12);
  }

  private double hidden(int i, double x, boolean pricedOnly) {
    double sum = 0;
    double allowed = instance.nearest(i, x);
    for (int j = 0; j < instance.rows.caps; j++) {
      double price = pricedOnly ? relaxation.multiplier(instance.rows.linear + j) : 1;
      if (price > 0) {
        sum +=
            price
                * Math.max(
                    0,
                    relaxation
                        .mix()
                        .hidden(
                            i,
                            j,
                            instance.whole[i] && allowed != instance.atOrAbove(i, x)
                                ? x
                                : allowed));
      }
    }
    return sum;
  }

  private Branch split(int i, double x, double below, double above, boolean atJump) {
    double step = instance.step[i];
    return new Branch(i, below, above, (x - below) * step, (above - x) * step, atJump);
  }

  /**
   * Where every mean trade is allowed: a split of the mix that is furthest from its mean's cost.
   */
  @Nullable Branch chooseAmongAllowed() {
    int worst = -1;
    double worstGap = 1e-14;
    for (int k = 0; k < blend.count; k++) {
      int i = blend.mixed[k];
      double x = instance.nearest(i, blend.mean[i]);
      double spread =
          (x - blend.least[i]) * (blend.greatest[i] - x) * instance.step[i] * instance.step[i];
      double gap = hidden(i, x, false) + Math.max(0, -diagonal[i]) * spread;
      if (gap > worstGap && spread > 0) {
        worst = i;
        worstGap = gap;
      }
    }
    if (worst < 0) {
      return null;
    }
    double x = instance.nearest(worst, blend.mean[worst]);
    Branch jump = instance.rows.caps > 0 ? atJump(worst, x, false) : null;
    return jump != null
        ? jump
        : split(worst, x, x, instance.whole[worst] ? next(worst, x) : x, false);
  }

  /** The last resort, which needs no solved relaxation: halve the widest range of whole lots. */
  @Nullable Branch halveWidest() {
    int widest = -1;
    double width = 0;
    for (int i = 0; i < instance.size; i++) {
      double range = (relaxation.high(i) - relaxation.low(i)) * instance.step[i];
      if (instance.whole[i] && range > width) {
        widest = i;
        width = range;
      }
    }
    if (widest < 0) {
      return null;
    }
    double below =
        instance.atOrBelow(widest, (relaxation.low(widest) + relaxation.high(widest)) / 2);
    return new Branch(widest, below, next(widest, below), 0, 0, false);
  }

  /** After that: part selling all of a tiny holding from selling some, and that from none. */
  @Nullable Branch ofTinySale() {
    for (int i = 0; i < instance.size; i++) {
      double low = relaxation.low(i);
      double high = relaxation.high(i);
      if (low < 0
          && low < high
          && !instance.whole[i]
          && -instance.exit(i) <= Precision.TINY_HOLDING) {
        if (low == instance.exit(i)) {
          return new Branch(i, low, Math.min(high, next(i, low)), 0, 0, false);
        }
        if (high >= 0) {
          return new Branch(
              i, Math.max(low, previous(i, 0)), instance.atOrAbove(i, 0), 0, 0, false);
        }
      }
    }
    return null;
  }

  private double score(Branch split) {
    return estimate(split, false) + estimate(split, true);
  }

  /** The expected gain of the bound in one child. */
  double estimate(Branch split, boolean up) {
    int kind = split.atJump() ? 1 : 0;
    int index = index(split, up);
    double typical = totalDistance[kind] > 0 ? totalGain[kind] / totalDistance[kind] : 1;
    double width = split.downward() + split.upward();
    double prior = width * width / 2;
    double rate = (gains[index] + typical * prior) / (distances[index] + prior + Double.MIN_NORMAL);
    return rate * distance(split, up);
  }

  private static double distance(Branch split, boolean up) {
    return (split.downward() + split.upward()) * (up ? split.upward() : split.downward());
  }

  private static int index(Branch split, boolean up) {
    return 4 * split.asset() + (split.atJump() ? 2 : 0) + (up ? 1 : 0);
  }

  void learn(Branch split, boolean up, double gain) {
    if (gain >= 0 && gain < Double.POSITIVE_INFINITY && distance(split, up) > 0) {
      gains[index(split, up)] += gain;
      distances[index(split, up)] += distance(split, up);
      totalGain[split.atJump() ? 1 : 0] += gain;
      totalDistance[split.atJump() ? 1 : 0] += distance(split, up);
    }
  }
}
