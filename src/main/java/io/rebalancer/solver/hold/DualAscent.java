package io.rebalancer.solver.hold;

import io.rebalancer.solver.hold.CouplingRows.CouplingRow;
import java.util.Arrays;

/**
 * Improves the dual point of one leaf, by coordinate descent on the leaf's convex relaxation with
 * an augmented Lagrangian for the rows. It is a heuristic: only {@link LeafBound} proves anything.
 */
final class DualAscent {
  private static final int MAX_SWEEPS = 20;

  /** A proved leaf is improved until it has this share of the margin that it could have. */
  private static final double MARGIN_SHARE = 0.5;

  private static final int MAX_SWEEPS_FOR_MARGIN = 3;

  /** A lot is fine if its own variance is below this share of what a hold may give up. */
  private static final double FINE_LOT = 0.01;

  private static final double MIN_STIFFNESS = 1e-9;

  /** The asset that the last sweep left furthest from an allowed trade, or -1 for none. */
  int branchAsset;

  /** The branch parts trades of at most this many lots from larger ones. */
  float branchLots;

  /** Whether to look at the larger ones first. */
  boolean prefersUpper;

  private double branchScore;

  private final PricedAccount priced;
  private final CouplingRows rows;
  private final BestTrade bestTrade;
  private final LeafBound leaf;
  private final RelaxedTrade relaxed;
  private final NewtonStep newton;
  private final LotRounding rounding;
  private final TradeEffects[] effects;

  /** By row: use less room, its value before the last sweep, the penalty and the multiplier. */
  private double[] excess = {};

  private double[] lastExcess = {};
  private double[] penalty = {};
  private double[] augmented = {};

  DualAscent(
      int capacity,
      PricedAccount priced,
      CouplingRows rows,
      BestTrade bestTrade,
      LeafBound leaf,
      LotRounding rounding) {
    this.rounding = rounding;
    this.priced = priced;
    this.rows = rows;
    this.bestTrade = bestTrade;
    this.leaf = leaf;
    relaxed = new RelaxedTrade(bestTrade);
    newton = new NewtonStep(rows, leaf);
    effects = new TradeEffects[capacity];
    Arrays.setAll(effects, i -> new TradeEffects());
  }

  /** Returns the leaf's bound at the improved point. If that is too low, a branch is proposed. */
  double improve(PackedAccount account, double required) {
    start(account);
    int sweepsForMargin = 0;
    for (int sweep = 1; ; sweep++) {
      sweep(account);

      double attainable = estimateRelaxation(account);
      updateMultipliers();
      if (attainable < required && sweep > 1 && (branchAsset >= 0 || keepsRows())) {
        return Double.NEGATIVE_INFINITY;
      }
      newton.take(account, excess, penalty);
      followPoint(account);
      double bound = leaf.evaluate(account);
      if (sweep >= MAX_SWEEPS
          || (bound >= required
              && (bound - required >= MARGIN_SHARE * (attainable - required)
                  || sweepsForMargin++ == MAX_SWEEPS_FOR_MARGIN))) {
        return bound;
      }
    }
  }

  private boolean keepsRows() {
    for (int r = 0; r < rows.count(); r++) {
      if (excess[r] > 0) {
        return false;
      }
    }
    return true;
  }

  private void start(PackedAccount account) {
    if (excess.length < rows.count()) {
      excess = new double[rows.count()];
      lastExcess = new double[rows.count()];
      penalty = new double[rows.count()];
      augmented = new double[rows.count()];
    }
    double curvature =
        Math.max(MIN_STIFFNESS, 2 * account.riskAversion * account.constants.meanVariance);
    for (int r = 0; r < rows.count(); r++) {
      CouplingRow row = rows.get(r);
      excess[r] = -row.room;
      lastExcess[r] = 0;
      penalty[r] = curvature / (row.scale * row.scale);
    }
    for (int i = 0; i < account.constants.size; i++) {
      effects[i].set(leaf.point(i), 0, 0, 0);
      if (leaf.point(i) != 0) {
        count(i, 1);
      }
    }
  }

  /** After Newton's step, which has counted its own use of the rows. */
  private void followPoint(PackedAccount account) {
    for (int i = 0; i < account.constants.size; i++) {
      effects[i].weight = leaf.point(i);
    }
  }

  private void count(int asset, int sign) {
    for (int r = 0; r < rows.count(); r++) {
      excess[r] += sign * rows.get(r).use(asset, effects[asset]);
    }
  }

  private void sweep(PackedAccount account) {
    branchAsset = -1;
    branchScore = 0;
    newton.clear();
    rounding.clear();
    priceRows(account);
    RiskSplit risk = account.constants.risk;
    for (int i = 0; i < account.constants.size; i++) {
      double slope = leaf.slope(account, i, augmented);
      if (effects[i].turnover == 0
          && (bestTrade.isIdle(i, slope)
              || bestTrade.minimise(account, i, slope, account.riskAversion * risk.diagonal[i])
                  == 0)) {
        continue;
      }
      double before = leaf.point(i);
      double stiffness = stiffness(account, i);
      relaxed.find(account, i, before, slope, stiffness);
      count(i, -1);
      effects[i].mix(relaxed.lower.effects, relaxed.upper.effects, relaxed.share);
      count(i, 1);
      leaf.setPoint(account.constants, i, effects[i].weight);
      priceRows(account);
      rounding.add(i, relaxed.nearer(), relaxed.further());
      considerBranch(account, i);
      considerFreeing(account, i, slope + 2 * stiffness * (leaf.point(i) - before));
    }
  }

  /** Fine lots are smoothed into a parabola. Otherwise only a mix can move, along its chord. */
  private void considerFreeing(PackedAccount account, int asset, double restSlope) {
    RelaxedTrade.Corner lower = relaxed.lower;
    RelaxedTrade.Corner upper = relaxed.upper;
    RelaxedTrade.Corner nearest = relaxed.nearer();
    boolean mixed = relaxed.isMixed();
    double lotWeight = priced.lotWeight[asset];
    double curvature = account.riskAversion * account.constants.risk.diagonal[asset];
    boolean fine =
        account.constants.divisible[asset]
            || curvature * lotWeight * lotWeight < -FINE_LOT * account.requiredBound;
    boolean inside =
        mixed
            ? lower.from == upper.from && lower.to == upper.to
            : nearest.from < nearest.lots && nearest.lots < nearest.to;
    if (fine && inside && curvature >= 0) {
      newton.free(asset, nearest.from * lotWeight, nearest.to * lotWeight, curvature, restSlope);
    } else if (mixed) {
      newton.free(asset, lower.weight(), upper.weight(), 0, restSlope);
    }
  }

  private void priceRows(PackedAccount account) {
    for (int r = 0; r < rows.count(); r++) {
      augmented[r] = LeafBound.limited(leaf.multipliers[r] + penalty[r] * excess[r]);
    }
    bestTrade.setPrices(account, rows, augmented);
  }

  /** Half the second derivative, by this asset's trade, of the terms that it shares with others. */
  private double stiffness(PackedAccount account, int asset) {
    RiskSplit risk = account.constants.risk;
    double stiffness =
        MIN_STIFFNESS
            + account.riskAversion * Math.abs(risk.variance[asset] - risk.diagonal[asset]);
    for (int r = 0; r < rows.count(); r++) {
      if (augmented[r] > 0) {
        CouplingRow row = rows.get(r);
        double use = Math.abs(row.coefficients[asset]) + row.kind.usualUse;
        stiffness += penalty[r] * use * use / 2;
      }
    }
    return stiffness;
  }

  /** Prefers the mix whose rounding adds the most variance. */
  private void considerBranch(PackedAccount account, int asset) {
    double share = relaxed.share;
    double width = relaxed.upper.weight() - relaxed.lower.weight();
    double score = share * (1 - share) * width * width * account.constants.risk.variance[asset];
    if (score > branchScore) {
      double lower = relaxed.lower.lots;
      double upper = relaxed.upper.lots;
      branchScore = score;
      branchAsset = asset;
      // The side that trades comes first, since good trades end a check early.
      prefersUpper = lower == 0 || (upper != 0 && share > 0.5);
      // A branch next to 0 decides whether the fixed part of the costs is paid.
      if (lower <= 0 && upper > 0) {
        branchLots = 0;
      } else {
        branchLots = upper == 0 ? -Float.MIN_NORMAL : (float) (lower + share * (upper - lower));
      }
    }
  }

  /** About the value of the relaxation, from above. */
  private double estimateRelaxation(PackedAccount account) {
    double value = 0;
    for (int i = 0; i < account.constants.size; i++) {
      TradeEffects trade = effects[i];
      if (trade.turnover != 0) {
        value += priced.ownLoss(account, i, trade) + leaf.pull(account, i) * trade.weight;
      }
    }
    for (int r = 0; r < rows.count(); r++) {
      if (excess[r] > 0) {
        value += (augmented[r] + penalty[r] * excess[r]) * excess[r];
      }
    }
    return value;
  }

  /** A penalty grows while its row's excess stays, and halves when that changes sign. */
  private void updateMultipliers() {
    for (int r = 0; r < rows.count(); r++) {
      leaf.multipliers[r] = augmented[r];
      double ratio = lastExcess[r] == 0 || augmented[r] == 0 ? 0 : excess[r] / lastExcess[r];
      penalty[r] *= ratio > 0.9 ? 4 : ratio > 0.7 ? 2 : ratio < -0.7 ? 0.5 : 1;
      lastExcess[r] = excess[r];
    }
  }
}
