package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * The Lagrangian dual function, computed from scratch: a lower bound from a problem and a dual
 * point alone. It keeps no state, and is the reference to which tests hold {@link DualBound}.
 *
 * <p>The problem is to minimise {@code constant + linear'u + u'Vu + Σᵢ costᵢ(xᵢ)} over the weights
 * {@code uᵢ = baseᵢ + stepᵢxᵢ} of allowed trades x. Each row j requires that aⱼ'u + Σᵢ φⱼᵢ(xᵢ) is
 * at most limitⱼ + toleranceⱼ. With Q = V - D, the bound at (y, λ, D) is
 *
 * <pre>
 * constant - y'Qy - λ'(limit + tolerance) + Σᵢ min [ rᵢuᵢ + dᵢuᵢ² + costᵢ(xᵢ) + Σⱼ λⱼφⱼᵢ(xᵢ) ]
 *
 * r = linear + 2Qy + Σⱼ λⱼaⱼ     (the reduced costs)
 * </pre>
 *
 * where each minimum is over one asset's allowed trades within its range.
 *
 * <p>It is valid because each of three steps can only lower the objective of a feasible u:
 *
 * <ol>
 *   <li>Replace u'Qu by its tangent at y, 2y'Qu - y'Qy. The difference (u - y)'Q(u - y) is not
 *       negative, since Q is positive semidefinite.
 *   <li>Add λⱼ × (row j's sum - limitⱼ - toleranceⱼ), which is not positive, since λ ≥ 0.
 *   <li>What is left is a sum of one term for each asset. Replace each by its minimum.
 * </ol>
 *
 * <p>Nothing is assumed about the sign of the objective, or about the sign or shape of any cost or
 * φ. A poor dual point gives a weak bound, never a wrong one.
 */
public final class LagrangianBound {
  private LagrangianBound() {}

  /** A lower bound on the objective of every feasible portfolio. */
  public static double of(ScaledProblem scaled, DualPoint point) {
    return of(scaled, point, scaled.low, scaled.high);
  }

  /**
   * The same for the portfolios whose trades lie from {@code low} to {@code high}, as at a node of
   * a search. It is infinite if some asset has no allowed trade in its range.
   */
  public static double of(ScaledProblem scaled, DualPoint point, double[] low, double[] high) {
    CouplingConstraints rows = scaled.rows;
    double[] multipliers = point.multipliers();
    double[] qy = coupledRiskTimesWeights(scaled, point);

    double bound = scaled.constant - Vectors.dot(point.weights(), qy, scaled.size);
    for (int j = 0; j < rows.size; j++) {
      bound -= multipliers[j] * (rows.limit[j] + rows.tolerance[j]);
    }
    for (int i = 0; i < scaled.size; i++) {
      double reducedCost = scaled.linear[i] + 2 * qy[i];
      for (int j = 0; j < rows.linearCount; j++) {
        reducedCost += multipliers[j] * rows.coefficients[j][i];
      }
      bound += assetMinimum(scaled, point, i, reducedCost, low[i], high[i]);
    }
    return bound;
  }

  /** Qy, which is Vy - Dy. */
  private static double[] coupledRiskTimesWeights(ScaledProblem scaled, DualPoint point) {
    double[] y = point.weights();
    double[] qy = new double[scaled.size];
    for (int i = 0; i < scaled.size; i++) {
      for (int k = 0; k < scaled.size; k++) {
        qy[i] += scaled.risk.entry(i, k) * y[k];
      }
      qy[i] -= point.diagonal()[i] * y[i];
    }
    return qy;
  }

  /**
   * The minimum of asset i's term. Each φ is linear on a piece, so the term is a parabola there.
   */
  private static double assetMinimum(
      ScaledProblem scaled, DualPoint point, int i, double reducedCost, double low, double high) {
    double d = point.diagonal()[i];
    double base = scaled.base[i];
    double step = scaled.step[i];
    // r u + d u², with u = base + step x.
    Parabola quadraticPart =
        new Parabola(
            base * (reducedCost + d * base), step * (reducedCost + 2 * d * base), d * step * step);
    double from = Math.max(low, scaled.low[i]);
    double to = Math.min(high, scaled.high[i]);

    PiecewiseTerms terms = scaled.terms[i];
    if (terms == null) {
      return quadraticPart.minimum(from, to, scaled.integral[i]);
    }
    int columns = scaled.columnCount();
    double minimum = Double.POSITIVE_INFINITY;
    for (int piece = 0; piece < terms.pieces; piece++) {
      Parabola onPiece = quadraticPart;
      for (int j = 0; j < columns; j++) {
        double multiplier =
            j == scaled.costColumn ? 1 : point.multipliers()[scaled.rows.firstSeparable + j];
        double intercept = terms.term(piece, j, 0);
        double slope = terms.slope[piece * columns + j];
        onPiece = onPiece.plusLine(multiplier * intercept, multiplier * slope);
      }
      double start = Math.max(from, terms.from[piece]);
      double end = Math.min(to, terms.to[piece]);
      minimum = Math.min(minimum, onPiece.minimum(start, end, scaled.integral[i]));
    }
    return minimum;
  }

  /** The function intercept + slope x + curvature x², whose curvature may have any sign. */
  private record Parabola(double intercept, double slope, double curvature) {
    Parabola plusLine(double addedIntercept, double addedSlope) {
      return new Parabola(intercept + addedIntercept, slope + addedSlope, curvature);
    }

    double at(double x) {
      return intercept + x * (slope + curvature * x);
    }

    /** The minimum is at an end of the range, or at or beside the stationary point. */
    double minimum(double from, double to, boolean integral) {
      if (from == to) {
        return at(from);
      }
      double first = integral ? Math.ceil(from) : from;
      double last = integral ? Math.floor(to) : to;
      if (first > last) {
        return Double.POSITIVE_INFINITY;
      }
      if (curvature <= 0) {
        return Math.min(at(first), at(last));
      }
      double x = Vectors.clamp(-slope / (2 * curvature), first, last);
      return integral ? Math.min(at(Math.floor(x)), at(Math.ceil(x))) : at(x);
    }
  }
}
