package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.DualPoint;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rounds a relaxed optimum under a factor model, by coordinate descent. Each asset in turn takes
 * its best allowed trade given the others, so later assets hedge what earlier ones rounded off.
 *
 * <p>The rows enter as an augmented Lagrangian: a row with an excess e costs (λ + ρe)₊² / 2ρ.
 */
final class FactorRounding {
  private static final int MIN_SWEEPS = 3;
  private static final int MAX_SWEEPS = 24;

  /** A separable row's ρ raises its multiplier by this many percent for each percent of excess. */
  private static final double SEPARABLE_STIFFNESS = 3;

  private final ScaledProblem scaled;
  private final CouplingConstraints rows;
  private final double[][] factorRows;
  private final double[] diagonal;
  private final double[] variance;
  private final double[] multipliers;

  /** ρ, by row. */
  private final double[] stiffness;

  private final double[] trades;
  private final double[] exposure;
  private final double[] excess;
  private final double[] trialExcess;

  /** The objective, without the square of the exposures. */
  private double separableValue;

  private double @Nullable [] best;
  private double bestValue = Double.POSITIVE_INFINITY;

  private FactorRounding(ScaledProblem scaled, double[][] factorRows, DualPoint start) {
    this.scaled = scaled;
    this.factorRows = factorRows;
    rows = scaled.rows;
    diagonal = start.diagonal();
    multipliers = start.multipliers().clone();
    stiffness = new double[rows.size];
    // The start's fractional trades pay every fixed fee in full, so their excess means nothing.
    Arrays.fill(stiffness, 0, rows.linearCount, 1);
    variance = new double[scaled.size];
    trades = new double[scaled.size];
    exposure = new double[factorRows[0].length];
    excess = new double[rows.size];
    trialExcess = new double[rows.size];
    Vectors.add(excess, -1, rows.limit, rows.size);
    Vectors.add(excess, -0.5, rows.tolerance, rows.size);
    separableValue = scaled.constant;
    for (int i = 0; i < scaled.size; i++) {
      variance[i] = diagonal[i] + Vectors.dot(factorRows[i], factorRows[i], exposure.length);
      double trade = (start.weights()[i] - scaled.base[i]) / scaled.step[i];
      trades[i] = Vectors.clamp(trade, scaled.low[i], scaled.high[i]);
      add(i, 1);
    }
  }

  /**
   * The best trades found that satisfy the rows, or else the last that were tried.
   *
   * @param goodEnough a value of the objective at which it may stop
   */
  static double[] from(
      ScaledProblem scaled, double[][] factorRows, DualPoint start, double goodEnough) {
    return new FactorRounding(scaled, factorRows, start).run(goodEnough);
  }

  private double[] run(double goodEnough) {
    int[] largestFirst =
        IntStream.range(0, scaled.size)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    i ->
                        -Math.max(scaled.integral[i] ? 1 : 0, Math.abs(trades[i]))
                            * scaled.step[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int sweep = 0;
        sweep < MIN_SWEEPS || (sweep < MAX_SWEEPS && bestValue > goodEnough);
        sweep++) {
      for (int i : largestFirst) {
        if (move(i) && sweep > 0) {
          keepIfBest();
        }
      }
      keepIfBest();
      updateMultipliers();
    }
    return best != null ? best : trades;
  }

  private void updateMultipliers() {
    for (int j = 0; j < rows.size; j++) {
      if (stiffness[j] == 0) {
        double usual = Math.max(multipliers[j], 1e-3 * scaled.magnitude(0));
        stiffness[j] = SEPARABLE_STIFFNESS * usual / Math.max(rows.limit[j], 1e-3);
      } else {
        multipliers[j] = price(j, excess[j]);
        stiffness[j] *= excess[j] > 0 ? 2 : 1;
      }
    }
  }

  /** The slope of a row's cost at this excess. */
  private double price(int row, double over) {
    double price = multipliers[row] + stiffness[row] * over;
    return price > 0 ? price : 0;
  }

  private void keepIfBest() {
    for (double over : excess) {
      if (over > 0) {
        return;
      }
    }
    double value = separableValue + Vectors.dot(exposure, exposure, exposure.length);
    if (value < bestValue) {
      bestValue = value;
      best = trades.clone();
    }
  }

  private void add(int i, int sign) {
    double u = scaled.weight(i, trades[i]);
    Vectors.add(exposure, sign * u, factorRows[i], exposure.length);
    scaled.addExactRowActivity(i, trades[i], sign, excess);
    separableValue +=
        sign * (u * (scaled.linear[i] + diagonal[i] * u) + scaled.exactCost(i, trades[i]));
  }

  /** Gives the asset its best trade, and returns whether that is a new one. */
  private boolean move(int i) {
    double before = trades[i];
    double step = scaled.step[i];
    double gradient =
        scaled.linear[i]
            + 2 * diagonal[i] * scaled.weight(i, before)
            + 2 * Vectors.dot(factorRows[i], exposure, exposure.length);
    PiecewiseTerms terms = scaled.terms[i];
    double least = Double.POSITIVE_INFINITY;
    double chosen = before;
    for (int piece = 0; piece < (terms == null ? 1 : terms.pieces); piece++) {
      double x = bestOnPiece(i, piece, gradient);
      double change = (x - before) * step;
      double value =
          change * (gradient + variance[i] * change) + scaled.exactCost(i, x) + rowCosts(i, x);
      if (value < least) {
        least = value;
        chosen = x;
      }
    }
    if (chosen != before) {
      add(i, -1);
      trades[i] = chosen;
      add(i, 1);
    }
    return chosen != before;
  }

  /** It takes each row's cost as the parabola that it is at the present excess. */
  private double bestOnPiece(int i, int piece, double gradient) {
    PiecewiseTerms terms = scaled.terms[i];
    double step = scaled.step[i];
    double slope =
        gradient * step + (scaled.costColumn < 0 ? 0 : slope(i, piece, scaled.costColumn));
    double curvature = 2 * Math.max(variance[i], 1e-12) * step * step;
    for (int j = 0; j < rows.size; j++) {
      double price = price(j, excess[j]);
      if (price > 0) {
        double rate =
            (j < rows.linearCount ? rows.coefficients[j][i] * step : 0)
                + (j >= rows.firstSeparable ? slope(i, piece, j - rows.firstSeparable) : 0);
        slope += price * rate;
        curvature += stiffness[j] * rate * rate;
      }
    }
    double x = trades[i] - slope / curvature;
    return Vectors.clamp(
        scaled.integral[i] ? Math.rint(x) : x,
        terms == null ? scaled.low[i] : terms.from[piece],
        terms == null ? scaled.high[i] : terms.to[piece]);
  }

  private double slope(int i, int piece, int column) {
    return scaled.terms(i).slope[piece * scaled.columnCount() + column];
  }

  /** What the rows would cost if the asset made this trade in place of its present one. */
  private double rowCosts(int i, double x) {
    Vectors.copy(excess, trialExcess);
    scaled.addExactRowActivity(i, trades[i], -1, trialExcess);
    scaled.addExactRowActivity(i, x, 1, trialExcess);
    double cost = 0;
    for (int j = 0; j < rows.size; j++) {
      double price = price(j, trialExcess[j]);
      cost += stiffness[j] == 0 ? price * trialExcess[j] : price * price / (2 * stiffness[j]);
    }
    return cost;
  }
}
