package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * The ratio test: moves the dual point along a line until it is blocked, by a multiplier that
 * reaches 0 or by a trade that ties with an asset's best.
 *
 * <p>An asset's minimum is concave along the line, so a trade that is best at both ends is best
 * throughout. Otherwise the step is shortened to where the end's better alternative ties with it,
 * and the test repeats.
 */
final class LineSearch {
  /**
   * Each alternative at least halves the remaining step, so only rounding errors make more than
   * this.
   */
  private static final int MAX_ALTERNATIVES = 100;

  final double[] endReducedCost;
  final double[] endMultipliers;

  /** What blocked the last search: a row, or an asset and its new trade. The other index is -1. */
  int blockingRow;

  int blockingAsset;
  double blockingTrade;

  private final ScaledProblem scaled;
  private final ActiveSetState state;
  private final AssetSubproblem subproblem;
  private final double[] multipliers;
  private final boolean[] ignored;
  private final boolean[] ignoredRows;
  private boolean ignoring;
  private double fraction;

  LineSearch(ScaledProblem scaled, ActiveSetState state, AssetSubproblem subproblem) {
    this.scaled = scaled;
    this.state = state;
    this.subproblem = subproblem;
    endReducedCost = new double[scaled.size];
    endMultipliers = new double[scaled.rows.size];
    multipliers = new double[scaled.rows.size];
    ignored = new boolean[scaled.size];
    ignoredRows = new boolean[scaled.rows.size];
  }

  /** Finds the first block on the way to the end, ignoring gains below {@code noise}. */
  boolean findBlock(double noise) {
    blockingRow = -1;
    blockingAsset = -1;
    shortenTo(1);
    for (int j = 0; j < multipliers.length; j++) {
      if (endMultipliers[j] < -noise && !ignoredRows[j]) {
        double reached = state.multipliers[j] / (state.multipliers[j] - endMultipliers[j]);
        if (reached < fraction) {
          shortenTo(reached);
          blockingRow = j;
        }
      }
    }
    if (Vectors.dot(state.multipliers, state.multipliers, multipliers.length) == 0) {
      trySteepest(noise);
    }
    double[] start = state.reducedCost;
    double[] least = state.minReducedCost;
    double[] greatest = state.maxReducedCost;
    for (int i = 0; i < start.length && fraction > 0; i++) {
      double reducedCost = start[i] + fraction * (endReducedCost[i] - start[i]);
      double slack = noise * fraction;
      if ((reducedCost < least[i] - slack || reducedCost > greatest[i] + slack) && !ignored[i]) {
        findAlternative(i, noise);
      }
    }
    return blockingRow >= 0 || blockingAsset >= 0;
  }

  /**
   * While all multipliers are 0, many assets block at once. The one whose reduced cost falls most
   * is the likeliest to stay in the working set.
   */
  private void trySteepest(double noise) {
    int steepest = -1;
    double largestDrop = noise;
    for (int i = 0; i < endReducedCost.length; i++) {
      if (state.reducedCost[i] - endReducedCost[i] > largestDrop
          && state.bestTrade[i] < state.high[i]
          && !ignored[i]) {
        steepest = i;
        largestDrop = state.reducedCost[i] - endReducedCost[i];
      }
    }
    if (steepest >= 0) {
      findAlternative(steepest, noise);
    }
  }

  private void findAlternative(int i, double noise) {
    double bestTrade = state.bestTrade[i];
    for (int round = 0; round < MAX_ALTERNATIVES && fraction > 0; round++) {
      double reducedCost =
          state.reducedCost[i] + fraction * (endReducedCost[i] - state.reducedCost[i]);
      double alternative =
          subproblem.bestOnGrid(i, state.low[i], state.high[i], reducedCost, multipliers);
      if (alternative == bestTrade) {
        return;
      }
      double after =
          subproblem.bestValue - subproblem.value(i, bestTrade, reducedCost, multipliers);
      double margin =
          noise * (Math.abs(alternative - bestTrade) * scaled.step[i] + 1e-3) * fraction + 1e-17;
      if (after >= -margin || isTied(i, alternative)) {
        return;
      }
      double before =
          subproblem.value(i, alternative, state.reducedCost[i], state.multipliers)
              - subproblem.value(i, bestTrade, state.reducedCost[i], state.multipliers);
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
      blockingTrade = alternative;
    }
  }

  private boolean isTied(int i, double trade) {
    for (int a = 0; a < state.workingSet.size; a++) {
      TiedTrade tie = state.workingSet.ties[a];
      if (tie != null && tie.asset() == i && tie.trade() == trade && tie.isValid()) {
        return true;
      }
    }
    return false;
  }

  private void shortenTo(double shorter) {
    fraction = shorter;
    for (int j = 0; j < multipliers.length; j++) {
      double value = state.multipliers[j] + fraction * (endMultipliers[j] - state.multipliers[j]);
      multipliers[j] = value > 0 ? value : 0;
    }
  }

  /** Moves the dual point to the block, or to the end if there was none. */
  void move() {
    if (fraction == 1) {
      Vectors.copy(endReducedCost, state.reducedCost);
      for (int j = 0; j < scaled.rows.linearCount; j++) {
        if (endMultipliers[j] < 0) {
          Vectors.add(
              state.reducedCost, -endMultipliers[j], scaled.rows.coefficients[j], scaled.size);
        }
      }
    } else {
      double[] reducedCost = state.reducedCost;
      double share = fraction;
      for (int i = 0; i < reducedCost.length; i++) {
        reducedCost[i] += share * (endReducedCost[i] - reducedCost[i]);
      }
    }
    Vectors.copy(multipliers, state.multipliers);
    if (blockingRow >= 0) {
      state.multipliers[blockingRow] = 0;
    }
  }

  /**
   * Ignores an asset whose tie depends linearly on the working set, such as a duplicate asset's.
   */
  void ignore(int asset) {
    ignored[asset] = true;
    ignoring = true;
  }

  /** Ignores a row whose multiplier is below 0 only by rounding. It is held at 0. */
  void ignoreRow(int row) {
    ignoredRows[row] = true;
    ignoring = true;
  }

  void clearIgnored() {
    if (ignoring) {
      Arrays.fill(ignored, false);
      Arrays.fill(ignoredRows, false);
      ignoring = false;
    }
  }
}
