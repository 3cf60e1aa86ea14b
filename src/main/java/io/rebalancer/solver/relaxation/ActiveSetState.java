package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * A point of the dual, with the trades that are best at it: one key trade for each asset, and the
 * ties of the working set. It is all that must be saved to come back to a node.
 */
public final class ActiveSetState {
  /** A cap's terms that differ by less are equal. Their difference must not serve as a pivot. */
  private static final double EQUAL_TERMS = 1e-14;

  private static final double ZERO_MULTIPLIERS = 1e-20;

  final double[] low;
  final double[] high;
  final double[] bestTrade;

  /** The gradient of the coupled part of the objective, plus the linear rows' λa. */
  final double[] reducedCost;

  final double[] multipliers;
  final WorkingSet workingSet;

  /** At the key trades: the coupled part's gradient, the rows' sums and the whole objective. */
  final double[] gradientAtBest;

  final double[] rowActivityAtBest;
  double objectiveAtBest;

  /** The key stays best while its price is within these, whatever the multipliers. */
  final double[] minReducedCost;

  final double[] maxReducedCost;

  /** Whether the rows' limits include their tolerance, because nothing met them exactly. */
  boolean usesTolerance;

  int revision;

  /** The spacing of the pricing's grid, in weight. */
  double gridSpacing;

  private final AssetSubproblem subproblem;
  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final int[] moved = new int[1];
  private final double[] movedBy = new double[1];

  ActiveSetState(ScaledProblem scaled, double[] diagonal, AssetSubproblem subproblem) {
    this.subproblem = subproblem;
    this.scaled = scaled;
    this.diagonal = diagonal;
    int n = scaled.size;
    low = scaled.low.clone();
    high = scaled.high.clone();
    bestTrade = new double[n];
    reducedCost = new double[n];
    gradientAtBest = new double[n];
    minReducedCost = new double[n];
    maxReducedCost = new double[n];
    multipliers = new double[scaled.rows.size];
    rowActivityAtBest = new double[scaled.rows.size];
    workingSet = new WorkingSet(scaled, diagonal);
  }

  void copyFrom(ActiveSetState other) {
    Vectors.copy(other.low, low);
    Vectors.copy(other.high, high);
    Vectors.copy(other.bestTrade, bestTrade);
    Vectors.copy(other.reducedCost, reducedCost);
    Vectors.copy(other.multipliers, multipliers);
    Vectors.copy(other.gradientAtBest, gradientAtBest);
    Vectors.copy(other.rowActivityAtBest, rowActivityAtBest);
    Vectors.copy(other.minReducedCost, minReducedCost);
    Vectors.copy(other.maxReducedCost, maxReducedCost);
    workingSet.copyFrom(other.workingSet);
    objectiveAtBest = other.objectiveAtBest;
    usesTolerance = other.usesTolerance;
    revision = other.revision;
    gridSpacing = other.gridSpacing;
  }

  /** Puts the dual at the weights y and these multipliers, with no ties. */
  void start(double[] y, double[] rowMultipliers) {
    Vectors.copy(rowMultipliers, multipliers);
    Vectors.copy(scaled.gradient(y), reducedCost);
    for (int j = 0; j < scaled.rows.linearCount; j++) {
      Vectors.add(reducedCost, multipliers[j], scaled.rows.coefficients[j], reducedCost.length);
    }
    double[] u = new double[bestTrade.length];
    for (int i = 0; i < bestTrade.length; i++) {
      reducedCost[i] -= 2 * diagonal[i] * y[i];
      bestTrade[i] = subproblem.bestOnGrid(i, low[i], high[i], reducedCost[i], multipliers);
      u[i] = scaled.weight(i, bestTrade[i]);
      updateReducedCostRange(i);
    }
    double[] gradient = scaled.gradient(u);
    objectiveAtBest = scaled.objective(u, gradient);
    for (int i = 0; i < bestTrade.length; i++) {
      gradientAtBest[i] = gradient[i] - 2 * diagonal[i] * u[i];
    }
    recomputeRowActivity();
    revision = scaled.revision();
  }

  private void recomputeRowActivity() {
    Arrays.fill(rowActivityAtBest, 0);
    for (int i = 0; i < bestTrade.length; i++) {
      scaled.addRowActivity(i, bestTrade[i], 1, rowActivityAtBest);
    }
  }

  /** Catches up with curves that were sharpened since this vertex was current. */
  void syncWithBreakpoints() {
    if (revision == scaled.revision()) {
      return;
    }
    for (int i = 0; i < bestTrade.length; i++) {
      if (scaled.hasNewBreakpointSince(i, revision)) {
        recomputeBestTrade(i);
      }
    }
    recomputeRowActivity();
    revision = scaled.revision();
  }

  /**
   * Forgets all ties and changes the grid. Every other attempt also leaves a point with no price.
   */
  void restart(double newGridSpacing, int attempt) {
    if (attempt % 2 == 0
        && Vectors.dot(multipliers, multipliers, multipliers.length) < ZERO_MULTIPLIERS) {
      perturbMultipliers(new SplittableRandom(attempt));
    }
    gridSpacing = newGridSpacing;
    subproblem.setGridSpacing(gridSpacing);
    workingSet.clear();
    for (int i = 0; i < bestTrade.length; i++) {
      recomputeBestTrade(i);
    }
  }

  /** With no price every trade ties, and the method may cycle. From elsewhere it seldom does. */
  private void perturbMultipliers(SplittableRandom random) {
    for (int j = 0; j < multipliers.length; j++) {
      double added = random.nextDouble();
      multipliers[j] += added;
      if (j < scaled.rows.linearCount) {
        Vectors.add(reducedCost, added, scaled.rows.coefficients[j], reducedCost.length);
      }
    }
  }

  /** Halves the grid. Only assets whose best trade it changes lose their ties. */
  void refine() {
    gridSpacing /= 2;
    subproblem.setGridSpacing(gridSpacing);
    for (int i = 0; i < bestTrade.length; i++) {
      if (reducedCost[i] < minReducedCost[i] || reducedCost[i] > maxReducedCost[i]) {
        double best = subproblem.bestOnGrid(i, low[i], high[i], reducedCost[i], multipliers);
        if (best != bestTrade[i]
            && subproblem.bestValue
                < subproblem.value(i, bestTrade[i], reducedCost[i], multipliers) - 1e-16) {
          recomputeBestTrade(i);
        }
      }
    }
  }

  private void recomputeBestTrade(int i) {
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie != null && tie.asset() == i) {
        workingSet.ties[a] = tie.invalidated();
      }
    }
    setBestTrade(i, subproblem.bestOnGrid(i, low[i], high[i], reducedCost[i], multipliers));
  }

  /** Narrows an asset's trades to two allowed ends. The dual point stays where it is. */
  void narrow(int i, double from, double to) {
    low[i] = from;
    high[i] = to;
    int remainingTie = -1;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie == null || tie.asset() != i || !tie.isValid()) {
        continue;
      }
      if (diagonal[i] == 0 && scaled.terms[i] == null) {
        shorten(a, tie);
      } else if (tie.trade() < from || tie.trade() > to) {
        workingSet.ties[a] = tie.invalidated();
      } else {
        remainingTie = a;
      }
    }
    if (bestTrade[i] >= from && bestTrade[i] <= to) {
      updateReducedCostRange(i);
    } else if (remainingTie >= 0) {
      promote(remainingTie);
    } else {
      recomputeBestTrade(i);
    }
  }

  /** A straight tie keeps its direction when its ends move in. */
  private void shorten(int slot, TiedTrade tie) {
    int i = tie.asset();
    setBestTrade(i, Vectors.clamp(bestTrade[i], low[i], high[i]));
    double trade = Vectors.clamp(tie.trade(), low[i], high[i]);
    double length = Math.abs(trade - bestTrade[i]) * scaled.step[i];
    workingSet.ties[slot] =
        new TiedTrade(i, trade, length, tie.weight(), tie.cost(), tie.rowActivity());
  }

  /** Makes a tie's trade the key. The tie lapses, and the asset's other ties start from there. */
  void promote(int slot) {
    TiedTrade promoted = Objects.requireNonNull(workingSet.ties[slot]);
    int i = promoted.asset();
    setBestTrade(i, promoted.trade());
    workingSet.ties[slot] = promoted.invalidated();
    boolean redirected = false;
    for (int a = 0; a < workingSet.size; a++) {
      TiedTrade tie = workingSet.ties[a];
      if (tie != null && tie.asset() == i && tie.isValid()) {
        workingSet.ties[a] = tieTo(i, tie.trade());
        redirected = true;
      }
    }
    if (redirected) {
      workingSet.rebuild();
    }
  }

  private void setBestTrade(int i, double trade) {
    if (trade != bestTrade[i]) {
      double before = scaled.weight(i, bestTrade[i]);
      double change = (trade - bestTrade[i]) * scaled.step[i];
      double slope = gradientAtBest[i] + 2 * diagonal[i] * before;
      moved[0] = i;
      movedBy[0] = change;
      scaled.risk.addGradient(moved, movedBy, 1, gradientAtBest);
      gradientAtBest[i] -= 2 * diagonal[i] * change;
      objectiveAtBest += change * (slope + scaled.risk.entry(i, i) * change);
      scaled.addRowActivity(i, bestTrade[i], -1, rowActivityAtBest);
      scaled.addRowActivity(i, trade, 1, rowActivityAtBest);
      bestTrade[i] = trade;
    }
    updateReducedCostRange(i);
  }

  TiedTrade tieTo(int i, double trade) {
    CouplingConstraints rows = scaled.rows;
    double change = (trade - bestTrade[i]) * scaled.step[i];
    double[] rowActivity = new double[rows.size];
    double length = Math.abs(change);
    if (rows.separableCount > 0) {
      scaled.addRowActivity(i, trade, 1, rowActivity);
      scaled.addRowActivity(i, bestTrade[i], -1, rowActivity);
      for (int j = rows.linearCount; j < rows.size; j++) {
        rowActivity[j] = Math.abs(rowActivity[j]) < EQUAL_TERMS ? 0 : rowActivity[j];
        length = Math.max(length, Math.abs(rowActivity[j]) / 32);
      }
    }
    double weight = change / length;
    for (int j = 0; j < rows.size; j++) {
      rowActivity[j] =
          j < rows.linearCount ? rows.coefficients[j][i] * weight : rowActivity[j] / length;
    }
    double cost = diagonal[i] * weight * (scaled.weight(i, trade) + scaled.weight(i, bestTrade[i]));
    return new TiedTrade(i, trade, length, weight, cost, rowActivity);
  }

  /** A cap's term only grows as a trade does, so there the range without caps is a safe one. */
  private void updateReducedCostRange(int i) {
    double x = bestTrade[i];
    boolean hasSeparableRows = scaled.rows.separableCount > 0;
    if (x >= high[i]) {
      minReducedCost[i] = Double.NEGATIVE_INFINITY;
    } else {
      minReducedCost[i] =
          hasSeparableRows && x < 0
              ? Double.POSITIVE_INFINITY
              : breakEvenReducedCost(i, 1, high[i]);
    }
    if (x <= low[i]) {
      maxReducedCost[i] = Double.POSITIVE_INFINITY;
    } else {
      boolean mayLowerTerms = hasSeparableRows && (x > 0 || scaled.canSaleLowerTerms());
      maxReducedCost[i] =
          mayLowerTerms ? Double.NEGATIVE_INFINITY : breakEvenReducedCost(i, -1, low[i]);
    }
  }

  /** The price at which the key's first rival in a direction is as good, caps aside. */
  private double breakEvenReducedCost(int i, int direction, double end) {
    double alternative =
        diagonal[i] <= 0 ? end : subproblem.isCoarse(i) ? bestTrade[i] : bestTrade[i] + direction;
    return -diagonal[i] * (scaled.weight(i, bestTrade[i]) + scaled.weight(i, alternative));
  }
}
