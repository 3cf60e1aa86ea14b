package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * The solution of the working set's KKT equations. Each asset takes its best trade, plus an amount
 * along each of its ties.
 */
public final class PrimalSolution {
  /** By slot: a tie's amount, or a row's multiplier. */
  final double[] amounts;

  /** Each row's left-hand side at the solution. */
  final double[] rowActivity;

  /** The size of the violations that {@link #worstRow} and {@link #worstTie} last found. */
  double rowError;

  double tieError;

  /** Whether the worst tie's amount is too large, rather than below 0. */
  boolean overshoots;

  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final ActiveSetState state;
  private final WorkingSet workingSet;
  private final double[] rightHandSide;
  private final int[] assets;
  private final double[] changes;
  private final double[] weights;
  private final double[] tiedFraction;
  private final boolean[] enforced;

  PrimalSolution(ScaledProblem scaled, double[] diagonal, ActiveSetState state) {
    this.scaled = scaled;
    this.diagonal = diagonal;
    this.state = state;
    workingSet = state.workingSet;
    int slots = workingSet.ties.length;
    amounts = new double[slots];
    rightHandSide = new double[slots];
    assets = new int[slots];
    changes = new double[slots];
    rowActivity = new double[scaled.rows.size];
    enforced = new boolean[scaled.rows.size];
    weights = new double[scaled.size];
    tiedFraction = new double[scaled.size];
  }

  /** Solves the equations, and writes the solution's dual point into the arguments. */
  void solve(double[] reducedCost, double[] multipliers) {
    CouplingConstraints rows = scaled.rows;
    Vectors.copy(state.multipliers, multipliers);
    Arrays.fill(enforced, false);
    for (int a = 0; a < workingSet.size; a++) {
      if (workingSet.ties[a] == null) {
        multipliers[workingSet.rows[a]] = 0;
        enforced[workingSet.rows[a]] = true;
      }
    }
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      rightHandSide[a] =
          tie == null
              ? limit(workingSet.rows[a]) - state.rowActivityAtBest[workingSet.rows[a]]
              : -tie.weight() * state.gradientAtBest[tie.asset()]
                  - tie.cost()
                  - Vectors.dot(tie.rowActivity(), multipliers, rows.size);
    }
    workingSet.inverse.multiply(rightHandSide, amounts);
    Vectors.copy(state.gradientAtBest, reducedCost);
    Vectors.copy(state.rowActivityAtBest, rowActivity);
    int count = 0;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie == null) {
        multipliers[workingSet.rows[a]] = amounts[a];
      } else {
        assets[count] = tie.asset();
        changes[count] = amounts[a] * tie.weight();
        reducedCost[tie.asset()] -= 2 * diagonal[tie.asset()] * changes[count++];
        Vectors.add(rowActivity, amounts[a], tie.rowActivity(), rows.size);
      }
    }
    scaled.risk.addGradient(assets, changes, count, reducedCost);
    for (int j = 0; j < rows.linearCount; j++) {
      if (multipliers[j] != 0) {
        Vectors.add(reducedCost, multipliers[j], rows.coefficients[j], reducedCost.length);
      }
    }
  }

  /** The residual of the equations, which shows when the updated inverse has drifted. */
  double error(double[] reducedCost, double[] multipliers) {
    double error = 0;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      double residual =
          tie == null
              ? excess(workingSet.rows[a])
              : tie.weight() * reducedCost[tie.asset()] + tie.cost();
      for (int j = scaled.rows.firstSeparable; tie != null && j < rowActivity.length; j++) {
        residual += multipliers[j] * separablePart(tie, j);
      }
      error += Math.abs(residual);
    }
    return error;
  }

  /** What a tie adds to a row, apart from the linear part that the reduced costs cover. */
  private double separablePart(TiedTrade tie, int row) {
    CouplingConstraints rows = scaled.rows;
    return tie.rowActivity()[row]
        - (row < rows.linearCount ? rows.coefficients[row][tie.asset()] * tie.weight() : 0);
  }

  /**
   * The Lagrangian at the solution: what the bound would be without rounding errors and the grid.
   */
  double value() {
    double value =
        state.objectiveAtBest
            + state.costAtBest
            - Vectors.dot(rightHandSide, amounts, workingSet.size) / 2;
    for (int j = 0; j < rowActivity.length; j++) {
      value += enforced[j] ? 0 : state.multipliers[j] * (state.rowActivityAtBest[j] - limit(j));
    }
    return value;
  }

  private double limit(int row) {
    return scaled.rows.limit[row]
        + (state.usesTolerance ? scaled.usableToleranceFraction() * scaled.rows.tolerance[row] : 0);
  }

  double excess(int row) {
    return rowActivity[row] - limit(row);
  }

  /**
   * The row outside the working set that is most violated, or is slack with a positive multiplier;
   * else -1.
   */
  int worstRow() {
    int worst = -1;
    rowError = 0;
    for (int j = 0; j < rowActivity.length; j++) {
      boolean hasMultiplier = state.multipliers[j] > 0;
      double error = hasMultiplier ? Math.abs(excess(j)) : excess(j);
      double allowed = hasMultiplier || state.usesTolerance ? 1e-13 : scaled.rows.tolerance[j] / 2;
      if (!enforced[j] && error > allowed && error > rowError) {
        worst = j;
        rowError = error;
      }
    }
    return worst;
  }

  /** The slot of the tie whose amount is furthest out of range, or -1. */
  int worstTie(double noise) {
    sumTiedFractions();
    int worst = -1;
    tieError = noise;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie == null) {
        continue;
      }
      double amount = amounts[a];
      double error = Math.abs(amount);
      if (tie.isValid() && amount > 0) {
        error = amount * (1 - 1 / Math.max(1, tiedFraction[tie.asset()]));
      }
      if (error > tieError) {
        worst = a;
        tieError = error;
        overshoots = tie.isValid() && amount > 0;
      }
    }
    return worst;
  }

  /** For each tied asset, the fraction of its combination that is not its best trade. */
  private void sumTiedFractions() {
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie != null) {
        tiedFraction[tie.asset()] = 0;
      }
    }
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie != null && tie.isValid()) {
        tiedFraction[tie.asset()] += amounts[a] / tie.length();
      }
    }
  }

  /** The weights u of the solution, in an array that the next call overwrites. */
  public double[] weights() {
    for (int i = 0; i < weights.length; i++) {
      weights[i] = scaled.weight(i, state.bestTrade[i]);
    }
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie != null) {
        weights[tie.asset()] += amounts[a] * tie.weight();
      }
    }
    return weights;
  }

  /** Writes out each asset's combination of trades. Valid only after a full solve. */
  public void writeTo(FractionalTrades fractional) {
    Vectors.copy(state.bestTrade, fractional.mean);
    Vectors.copy(state.bestTrade, fractional.least);
    Vectors.copy(state.bestTrade, fractional.greatest);
    fractional.count = 0;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie == null || !tie.isValid() || amounts[a] <= 0) {
        continue;
      }
      int i = tie.asset();
      if (fractional.least[i] == fractional.greatest[i]) {
        fractional.assets[fractional.count++] = i;
      }
      fractional.least[i] = Math.min(fractional.least[i], tie.trade());
      fractional.greatest[i] = Math.max(fractional.greatest[i], tie.trade());
      double mean = fractional.mean[i] + amounts[a] * tie.weight() / scaled.step[i];
      fractional.mean[i] = Vectors.clamp(mean, fractional.least[i], fractional.greatest[i]);
    }
  }

  /** By how much a column's term at the trade x exceeds the asset's term in the solution. */
  public double relaxationError(int i, int column, double x) {
    PiecewiseTerms terms = scaled.terms(i);
    double atBest = terms.term(terms.pieceAt(state.bestTrade[i]), column, state.bestTrade[i]);
    double combined = atBest;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie != null && tie.asset() == i && tie.isValid()) {
        double atTie = terms.term(terms.pieceAt(tie.trade()), column, tie.trade());
        combined += amounts[a] / tie.length() * (atTie - atBest);
      }
    }
    return terms.term(terms.pieceAt(x), column, x) - combined;
  }
}
