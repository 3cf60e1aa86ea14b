package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * An iterate of the active-set method: a dual point, each asset's best trade at that point, and the
 * working set. Saving it is enough to return to a node.
 */
public final class ActiveSetState {
  /** Separable terms that differ by less are equal. Their difference must not serve as a pivot. */
  private static final double EQUAL_TERMS = 1e-14;

  /** Multipliers whose squares sum to less than this count as all 0. */
  private static final double ZERO_MULTIPLIERS = 1e-20;

  final double[] low;
  final double[] high;
  final double[] bestTrade;

  /** By asset: linear + 2Qy + A'λ, as in {@link LagrangianBound}. y itself is not stored. */
  final double[] reducedCost;

  final double[] multipliers;
  final WorkingSet workingSet;

  /**
   * At the best trades' weights u: linear + 2Qu, each row's activity, and the objective's quadratic
   * and cost.
   */
  final double[] gradientAtBest;

  final double[] rowActivityAtBest;
  double objectiveAtBest;
  double costAtBest;

  /**
   * An asset's best trade stays best while its reduced cost is in this range, whatever the
   * multipliers. {@link DualBound} skips the exact minimum inside it, so a range that is too wide
   * gives a false proof.
   */
  final double[] minReducedCost;

  final double[] maxReducedCost;

  /** Whether the rows' limits include their tolerance, because nothing met them exactly. */
  boolean usesTolerance;

  int revision;

  /**
   * The spacing, in weight, of the grid of trades that {@link AssetSubproblem#bestOnGrid} tries.
   */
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
    costAtBest = other.costAtBest;
    usesTolerance = other.usesTolerance;
    revision = other.revision;
    gridSpacing = other.gridSpacing;
  }

  /** Starts at the weights y and these multipliers, with an empty working set. */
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
    objectiveAtBest = scaled.quadratic(u, gradient);
    for (int i = 0; i < bestTrade.length; i++) {
      gradientAtBest[i] = gradient[i] - 2 * diagonal[i] * u[i];
    }
    recomputeSums();
    revision = scaled.revision();
  }

  private void recomputeSums() {
    Arrays.fill(rowActivityAtBest, 0);
    costAtBest = 0;
    for (int i = 0; i < bestTrade.length; i++) {
      scaled.addRowActivity(i, bestTrade[i], 1, rowActivityAtBest);
      costAtBest += scaled.cost(i, bestTrade[i]);
    }
  }

  /** Recomputes the assets whose terms have gained a breakpoint since this state was current. */
  void syncWithBreakpoints() {
    if (revision == scaled.revision()) {
      return;
    }
    for (int i = 0; i < bestTrade.length; i++) {
      if (scaled.hasNewBreakpointSince(i, revision)) {
        recomputeBestTrade(i);
      }
    }
    recomputeSums();
    revision = scaled.revision();
  }

  /**
   * Empties the working set and changes the grid. Every second attempt also perturbs the
   * multipliers, if they are all 0.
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

  /**
   * With all multipliers at 0 every trade can tie, and the method may cycle. From elsewhere it
   * seldom does.
   */
  private void perturbMultipliers(SplittableRandom random) {
    for (int j = 0; j < multipliers.length; j++) {
      double added = random.nextDouble();
      multipliers[j] += added;
      if (j < scaled.rows.linearCount) {
        Vectors.add(reducedCost, added, scaled.rows.coefficients[j], reducedCost.length);
      }
    }
  }

  /** Halves the grid's spacing. Only assets whose best trade changes lose their ties. */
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

  /**
   * Narrows an asset's range, whose new ends must be allowed trades. The dual point does not move.
   */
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

  /** Where the asset's term is linear, a tie keeps its direction when the range narrows. */
  private void shorten(int slot, TiedTrade tie) {
    int i = tie.asset();
    setBestTrade(i, Vectors.clamp(bestTrade[i], low[i], high[i]));
    double trade = Vectors.clamp(tie.trade(), low[i], high[i]);
    double length = Math.abs(trade - bestTrade[i]) * scaled.step[i];
    workingSet.ties[slot] =
        new TiedTrade(i, trade, length, tie.weight(), tie.cost(), tie.rowActivity());
  }

  /**
   * Makes a tied trade the best one. Its tie becomes invalid, and the asset's others are
   * recomputed.
   */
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
      costAtBest += scaled.cost(i, trade) - scaled.cost(i, bestTrade[i]);
      bestTrade[i] = trade;
    }
    updateReducedCostRange(i);
  }

  /** The tie from the asset's best trade to this one. */
  TiedTrade tieTo(int i, double trade) {
    CouplingConstraints rows = scaled.rows;
    double change = (trade - bestTrade[i]) * scaled.step[i];
    double[] rowActivity = new double[rows.size];
    double length = Math.abs(change);
    double addedCost = 0;
    if (scaled.columnCount() > 0) {
      PiecewiseTerms terms = scaled.terms(i);
      int piece = terms.pieceAt(trade);
      int bestPiece = terms.pieceAt(bestTrade[i]);
      for (int j = 0; j < scaled.columnCount(); j++) {
        double added = terms.term(piece, j, trade) - terms.term(bestPiece, j, bestTrade[i]);
        added = Math.abs(added) < EQUAL_TERMS ? 0 : added;
        length = Math.max(length, Math.abs(added) / 32);
        if (j == scaled.costColumn) {
          addedCost = added;
        } else {
          rowActivity[rows.firstSeparable + j] = added;
        }
      }
    }
    double weight = change / length;
    for (int j = 0; j < rows.size; j++) {
      rowActivity[j] =
          rowActivity[j] / length + (j < rows.linearCount ? rows.coefficients[j][i] * weight : 0);
    }
    double cost =
        diagonal[i] * weight * (scaled.weight(i, trade) + scaled.weight(i, bestTrade[i]))
            + addedCost / length;
    return new TiedTrade(i, trade, length, weight, cost, rowActivity);
  }

  /**
   * Computes the range as if there were no separable rows. That is safe in a direction in which no
   * row's term falls. In any other the range is left empty, which forces the exact minimum.
   */
  private void updateReducedCostRange(int i) {
    double x = bestTrade[i];
    boolean hasRows = scaled.rows.separableCount > 0;
    if (x >= high[i]) {
      minReducedCost[i] = Double.NEGATIVE_INFINITY;
    } else if (hasRows && (x < 0 || !scaled.terms(i).growWithPurchase)) {
      minReducedCost[i] = Double.POSITIVE_INFINITY;
    } else {
      minReducedCost[i] = breakEvenReducedCost(i, 1, high[i]);
    }
    if (x <= low[i]) {
      maxReducedCost[i] = Double.POSITIVE_INFINITY;
    } else if (hasRows && (x > 0 || !scaled.terms(i).growWithSale)) {
      maxReducedCost[i] = Double.NEGATIVE_INFINITY;
    } else {
      maxReducedCost[i] = breakEvenReducedCost(i, -1, low[i]);
    }
  }

  /**
   * The reduced cost at which the first alternative in a direction ties with the best trade,
   * ignoring separable rows.
   */
  private double breakEvenReducedCost(int i, int direction, double end) {
    if (scaled.costColumn >= 0) {
      return subproblem.breakEvenWithCost(i, bestTrade[i], end);
    }
    // The sale of a remainder is less than a lot from its neighbour.
    double neighbour =
        direction > 0 ? Math.floor(bestTrade[i]) + 1 : Math.max(end, bestTrade[i] - 1);
    double alternative = diagonal[i] <= 0 ? end : subproblem.isCoarse(i) ? bestTrade[i] : neighbour;
    return -diagonal[i] * (scaled.weight(i, bestTrade[i]) + scaled.weight(i, alternative));
  }
}
