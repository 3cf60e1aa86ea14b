package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * The tabu search's current trades and their neighbourhood: each asset's step up and step down to
 * the next allowed lot.
 */
final class MoveTable {
  final double[] trades;

  /** By how much each row is violated. Below 0, it is the row's slack. */
  final double[] excess;

  double objective;

  /**
   * The change of weight, by step. Step 2i raises asset i and step 2i + 1 lowers it. It is 0 for a
   * step that is not allowed.
   */
  final double[] change;

  final double[][] rowActivity;

  private final ScaledProblem scaled;
  private final double[] gradient;
  private final double[] target;
  private final double[] addedCost;
  private final double[] variance;

  MoveTable(ScaledProblem scaled, double[] start) {
    this.scaled = scaled;
    CouplingConstraints rows = scaled.rows;
    int n = scaled.size;
    trades = start.clone();
    excess = new double[rows.size];
    change = new double[2 * n];
    target = new double[2 * n];
    addedCost = new double[2 * n];
    rowActivity = new double[2 * n + 1][rows.size];
    variance = new double[n];
    double[] u = new double[n];
    for (int i = 0; i < n; i++) {
      u[i] = scaled.weight(i, trades[i]);
      variance[i] = scaled.risk.entry(i, i);
      scaled.addExactRowActivity(i, trades[i], 1, excess);
      objective += scaled.exactCost(i, trades[i]);
      updateSteps(i);
    }
    Vectors.add(excess, -1, rows.limit, rows.size);
    Vectors.add(excess, -1, rows.tolerance, rows.size);
    gradient = scaled.gradient(u);
    objective += scaled.quadratic(u, gradient);
  }

  /** The step that does nothing. */
  int none() {
    return change.length;
  }

  private void updateSteps(int i) {
    double x = trades[i];
    boolean integral = scaled.integral[i];
    setStep(2 * i, integral && x < scaled.high[i] ? scaled.lotAbove(i, x) : x);
    setStep(2 * i + 1, integral && x > scaled.low[i] ? scaled.atOrBelow(i, x - 1) : x);
  }

  private void setStep(int step, double trade) {
    int i = step / 2;
    target[step] = trade;
    change[step] = (trade - trades[i]) * scaled.step[i];
    if (change[step] != 0) {
      addedCost[step] = scaled.exactCost(i, trade) - scaled.exactCost(i, trades[i]);
      Arrays.fill(rowActivity[step], 0);
      scaled.addExactRowActivity(i, trade, 1, rowActivity[step]);
      scaled.addExactRowActivity(i, trades[i], -1, rowActivity[step]);
    }
  }

  /** What the step adds to the objective. */
  double cost(int step) {
    return change[step] * (gradient[step / 2] + variance[step / 2] * change[step])
        + addedCost[step];
  }

  /** What two steps of different assets add beyond their own costs. */
  double jointCost(int first, int second) {
    return 2 * change[first] * change[second] * scaled.risk.entry(first / 2, second / 2);
  }

  /** The trades after two steps, which are not taken. */
  double[] after(int first, int second) {
    double[] after = trades.clone();
    after[first / 2] = target[first];
    if (second != none()) {
      after[second / 2] = target[second];
    }
    return after;
  }

  void take(int step) {
    if (step != none()) {
      int i = step / 2;
      objective += cost(step);
      trades[i] = target[step];
      Vectors.add(excess, 1, rowActivity[step], excess.length);
      scaled.risk.addGradient(new int[] {i}, new double[] {change[step]}, 1, gradient);
      updateSteps(i);
    }
  }

  boolean isFeasible() {
    for (double over : excess) {
      if (over > 0) {
        return false;
      }
    }
    return true;
  }
}
