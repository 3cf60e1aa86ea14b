package io.rebalancer.solver.hold;

import io.rebalancer.solver.hold.CouplingRows.CouplingRow;
import io.rebalancer.solver.hold.CouplingRows.RowKind;

/**
 * Moves all trades that a sweep left free to move, and the multipliers of the rows that bind them,
 * to their joint optimum. Coordinate descent alone is slow where assets are nearly alike, such as a
 * fund and the shares in it.
 */
final class NewtonStep {
  private static final int MAX_FREE = 48;

  /** A row is held by a penalty this many times that of the sweeps. */
  private static final double STIFFER = 1000;

  private final CouplingRows rows;
  private final LeafBound leaf;

  /** By free trade: its asset, its range and the curvature of its own terms within that range. */
  private final int[] assets = new int[MAX_FREE];

  private final double[] least = new double[MAX_FREE];
  private final double[] most = new double[MAX_FREE];
  private final double[] curvature = new double[MAX_FREE];

  /** The slope from the risk and the rows at which the trade is at rest. */
  private final double[] restSlope = new double[MAX_FREE];

  private final double[] start = new double[MAX_FREE];
  private final double[] step = new double[MAX_FREE];
  private final double[] use = new double[MAX_FREE];
  private final double[][] matrix = new double[MAX_FREE][MAX_FREE];
  private int count;

  /** By row. */
  private boolean[] binds = {};

  NewtonStep(CouplingRows rows, LeafBound leaf) {

    this.rows = rows;
    this.leaf = leaf;
  }

  void clear() {
    count = 0;
  }

  /** Frees the asset's trade, which is at rest under this slope, within a range of weights. */
  void free(int asset, double from, double to, double ownCurvature, double slope) {
    if (count < MAX_FREE) {
      assets[count] = asset;
      least[count] = from;
      most[count] = to;
      curvature[count] = ownCurvature;
      start[count] = leaf.point(asset);
      restSlope[count++] = slope;
    }
  }

  /** Updates the leaf's dual point. The rows' excess of use over room follows it. */
  void take(PackedAccount account, double[] excess, double[] penalty) {
    if (binds.length < rows.count()) {
      binds = new boolean[rows.count()];
    }
    for (int r = 0; r < rows.count(); r++) {
      RowKind kind = rows.get(r).kind;
      binds[r] = leaf.multipliers[r] > 0 && (kind == RowKind.LINEAR || kind == RowKind.CASH);
    }
    while (count > 0 && solve(account, excess, penalty)) {
      if (releaseRow(excess, penalty)) {
        continue;
      }
      int blocked = move(account, excess);
      if (blocked < 0) {
        updateMultipliers(excess, penalty);
        return;
      }
      fix(blocked);
    }
  }

  /** Finds the step. Returns false if the free trades cannot settle the rows, or are degenerate. */
  private boolean solve(PackedAccount account, double[] excess, double[] penalty) {
    RiskSplit risk = account.constants.risk;
    for (int a = 0; a < count; a++) {
      int i = assets[a];
      for (int b = 0; b <= a; b++) {
        matrix[a][b] = 2 * account.riskAversion * risk.entry(i, assets[b]);
      }
      matrix[a][a] = matrix[a][a] * (1 + 1e-9) + 2 * curvature[a];
      double own = 2 * curvature[a] * (leaf.point(i) - start[a]) - restSlope[a];
      step[a] = -(own + leaf.slope(account, i, leaf.multipliers));
    }
    int binding = 0;
    for (int r = 0; r < rows.count(); r++) {
      if (binds[r] && loadUse(rows.get(r))) {
        binding++;
        double stiffness = STIFFER * penalty[r];
        for (int a = 0; a < count; a++) {
          step[a] -= stiffness * excess[r] * use[a];
          for (int b = 0; b <= a; b++) {
            matrix[a][b] += stiffness * use[a] * use[b];
          }
        }
      } else {
        binds[r] = false;
      }
    }
    return binding <= count && solveByCholesky();
  }

  /** Returns false if no free trade uses the row. */
  private boolean loadUse(CouplingRow row) {
    boolean used = false;
    for (int a = 0; a < count; a++) {
      use[a] = row.sign * row.coefficients[assets[a]];
      used |= use[a] != 0;
    }
    return used;
  }

  private boolean solveByCholesky() {
    for (int a = 0; a < count; a++) {
      double[] row = matrix[a];
      for (int b = 0; b <= a; b++) {
        double[] other = matrix[b];
        double sum = row[b];
        for (int k = 0; k < b; k++) {
          sum -= row[k] * other[k];
        }
        if (b == a && !(sum > 0)) {
          return false;
        }
        // The diagonal holds its reciprocal.
        row[b] = b == a ? 1 / Math.sqrt(sum) : sum * other[b];
      }
      for (int k = 0; k < a; k++) {
        step[a] -= row[k] * step[k];
      }
      step[a] *= row[a];
    }
    for (int a = count - 1; a >= 0; a--) {
      step[a] *= matrix[a][a];
      for (int k = 0; k < a; k++) {
        step[k] -= matrix[a][k] * step[a];
      }
    }
    return Double.isFinite(step[0]);
  }

  /** Releases a row whose multiplier the step would make negative. Returns false if none. */
  private boolean releaseRow(double[] excess, double[] penalty) {
    for (int r = 0; r < rows.count(); r++) {
      if (binds[r] && leaf.multipliers[r] + STIFFER * penalty[r] * (excess[r] + stepUse(r)) < 0) {
        binds[r] = false;
        leaf.multipliers[r] = 0;
        return true;
      }
    }
    return false;
  }

  private double stepUse(int index) {
    CouplingRow row = rows.get(index);
    double sum = 0;
    for (int a = 0; a < count; a++) {
      sum += row.coefficients[assets[a]] * step[a];
    }
    return row.sign * sum;
  }

  /** Follows the step until a trade reaches the end of its range. Returns that trade, or -1. */
  private int move(PackedAccount account, double[] excess) {
    double length = 1;
    int blocked = -1;
    for (int a = 0; a < count; a++) {
      double room = (step[a] > 0 ? most[a] : least[a]) - leaf.point(assets[a]);
      if (Math.abs(room) < length * Math.abs(step[a])) {
        length = Math.abs(room / step[a]);
        blocked = a;
      }
    }
    for (int a = 0; a < count; a++) {
      double end = step[a] > 0 ? most[a] : least[a];
      double moved = a == blocked ? end : leaf.point(assets[a]) + length * step[a];
      leaf.setPoint(account.constants, assets[a], moved);
    }
    for (int r = 0; r < rows.count(); r++) {
      excess[r] += length * stepUse(r);
    }
    return blocked;
  }

  private void fix(int index) {
    count--;
    assets[index] = assets[count];
    least[index] = least[count];
    most[index] = most[count];
    curvature[index] = curvature[count];
    start[index] = start[count];
    restSlope[index] = restSlope[count];
  }

  private void updateMultipliers(double[] excess, double[] penalty) {
    for (int r = 0; r < rows.count(); r++) {
      if (binds[r]) {
        leaf.setMultiplier(r, leaf.multipliers[r] + STIFFER * penalty[r] * excess[r]);
      }
    }
  }
}
