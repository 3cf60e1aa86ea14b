package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * Moves the dual along a line until a multiplier reaches 0 or an asset gains a tie.
 *
 * <p>An asset's best value is concave along the line, so a key that is best at both ends is best
 * throughout. Otherwise the rival at the end gives an earlier end, until none is left.
 */
final class LineSearch {
  /** Each rival at least halves the way left, so more than this are made by rounding errors. */
  private static final int MOST_RIVALS = 100;

  final double[] endPrice;
  final double[] endMultipliers;

  /** What stopped the last search: a row, or an asset and its new trade. -1 where it was not. */
  int blockingRow;

  int blockingAsset;
  double blockingTrade;

  private final ScaledProblem instance;
  private final ActiveSetState at;
  private final AssetSubproblem pricing;
  private final double[] multipliers;
  private final boolean[] ignored;
  private final boolean[] ignoredRows;
  private boolean ignoring;
  private double fraction;

  LineSearch(ScaledProblem instance, ActiveSetState at, AssetSubproblem pricing) {
    this.instance = instance;
    this.at = at;
    this.pricing = pricing;
    endPrice = new double[instance.size];
    endMultipliers = new double[instance.rows.size];
    multipliers = new double[instance.rows.size];
    ignored = new boolean[instance.size];
    ignoredRows = new boolean[instance.rows.size];
  }

  /** Finds the first block on the way to the end, passing over gains below {@code noise}. */
  boolean findBlock(double noise) {
    blockingRow = -1;
    blockingAsset = -1;
    shortenTo(1);
    for (int j = 0; j < multipliers.length; j++) {
      if (endMultipliers[j] < -noise && !ignoredRows[j]) {
        double reached = at.multipliers[j] / (at.multipliers[j] - endMultipliers[j]);
        if (reached < fraction) {
          shortenTo(reached);
          blockingRow = j;
        }
      }
    }
    if (Vectors.dot(at.multipliers, at.multipliers, multipliers.length) == 0) {
      trySteepest(noise);
    }
    double[] start = at.price;
    double[] least = at.leastPrice;
    double[] greatest = at.greatestPrice;
    for (int i = 0; i < start.length && fraction > 0; i++) {
      double price = start[i] + fraction * (endPrice[i] - start[i]);
      double slack = noise * fraction;
      if ((price < least[i] - slack || price > greatest[i] + slack) && !ignored[i]) {
        findRival(i, noise);
      }
    }
    return blockingRow >= 0 || blockingAsset >= 0;
  }

  /** While no row has a price, many assets block at once. The steepest is the likeliest to stay. */
  private void trySteepest(double noise) {
    int steepest = -1;
    double fall = noise;
    for (int i = 0; i < endPrice.length; i++) {
      if (at.price[i] - endPrice[i] > fall && at.key[i] < at.high[i] && !ignored[i]) {
        steepest = i;
        fall = at.price[i] - endPrice[i];
      }
    }
    if (steepest >= 0) {
      findRival(steepest, noise);
    }
  }

  private void findRival(int i, double noise) {
    double key = at.key[i];
    for (int round = 0; round < MOST_RIVALS && fraction > 0; round++) {
      double price = at.price[i] + fraction * (endPrice[i] - at.price[i]);
      double rival = pricing.bestOnGrid(i, at.low[i], at.high[i], price, multipliers);
      if (rival == key) {
        return;
      }
      double after = pricing.bestValue - pricing.value(i, key, price, multipliers);
      double margin = noise * (Math.abs(rival - key) * instance.step[i] + 1e-3) * fraction + 1e-17;
      if (after >= -margin || isTied(i, rival)) {
        return;
      }
      double before =
          pricing.value(i, rival, at.price[i], at.multipliers)
              - pricing.value(i, key, at.price[i], at.multipliers);
      if (before - after <= margin) {
        return;
      }
      double reached = before <= 0 ? 0 : fraction * before / (before - after);
      if (!(reached < fraction)) {
        return;
      }
      shortenTo(reached);
      blockingRow = -1;
      blockingAsset = i;
      blockingTrade = rival;
    }
  }

  private boolean isTied(int i, double trade) {
    for (int a = 0; a < at.working.size; a++) {
      TiedTrade tie = at.working.ties[a];
      if (tie != null && tie.asset() == i && tie.trade() == trade && tie.isLive()) {
        return true;
      }
    }
    return false;
  }

  private void shortenTo(double shorter) {
    fraction = shorter;
    for (int j = 0; j < multipliers.length; j++) {
      double value = at.multipliers[j] + fraction * (endMultipliers[j] - at.multipliers[j]);
      multipliers[j] = value > 0 ? value : 0;
    }
  }

  /** Moves the dual to the block, or to the end if there was none. */
  void move() {
    if (fraction == 1) {
      Vectors.copy(endPrice, at.price);
      for (int j = 0; j < instance.rows.linear; j++) {
        if (endMultipliers[j] < 0) {
          Vectors.add(at.price, -endMultipliers[j], instance.rows.coefficients[j], instance.size);
        }
      }
    } else {
      double[] price = at.price;
      double share = fraction;
      for (int i = 0; i < price.length; i++) {
        price[i] += share * (endPrice[i] - price[i]);
      }
    }
    Vectors.copy(multipliers, at.multipliers);
    if (blockingRow >= 0) {
      at.multipliers[blockingRow] = 0;
    }
  }

  /** Passes over an asset whose tie adds nothing to those already held, such as a twin's. */
  void ignore(int asset) {
    ignored[asset] = true;
    ignoring = true;
  }

  /** Passes over a row whose multiplier is below 0 only by rounding. It is held at 0. */
  void ignoreRow(int row) {
    ignoredRows[row] = true;
    ignoring = true;
  }

  void heedAll() {
    if (ignoring) {
      Arrays.fill(ignored, false);
      Arrays.fill(ignoredRows, false);
      ignoring = false;
    }
  }
}
