package io.rebalancer.solver.cuttingplane;

/**
 * The row slope'x − etaCoefficient·η ≤ limit, scaled so that one tolerance suits every row.
 *
 * <p>η is the epigraph variable, which the linear programs minimise. Cuts on the objective bound it
 * from below, and all other rows have an η coefficient of 0.
 */
final class Cut {
  /** A row counts as satisfied when it is violated by no more than this. */
  static final double TOLERANCE = 1e-11;

  /** In a steeper row, rounding errors would come near the tolerance. */
  private static final double MAX_SLOPE = 1000;

  final double[] slope;
  final double etaCoefficient;
  final double limit;

  /** The number of the last linear program in which it was tight. */
  long lastUsed;

  private Cut(double[] slope, double etaCoefficient, double limit, double scale) {
    this.slope = slope.clone();
    for (int i = 0; i < slope.length; i++) {
      this.slope[i] /= scale;
    }
    this.etaCoefficient = etaCoefficient / scale;
    this.limit = limit / scale;
  }

  static Cut atMost(double[] slope, double limit) {
    return new Cut(slope, 0, limit, largestOrOne(slope));
  }

  /** η ≥ height + slope'(x − at). */
  static Cut under(double[] slope, double[] at, double height) {
    return new Cut(slope, 1, dot(slope, at) - height, largestOrOne(slope));
  }

  /**
   * The same cut, for an η whose gap is absolute: the tolerance is then one on η, unless the cut is
   * very steep. A slope near 0, as at an inner optimum, is not blown up either.
   */
  static Cut underInUnitsOfEta(double[] slope, double[] at, double height) {
    double scale = Math.max(1, largestOrOne(slope) / MAX_SLOPE);
    return new Cut(slope, 1, dot(slope, at) - height, scale);
  }

  static double largestOrOne(double[] slope) {
    double largest = 0;
    for (double entry : slope) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest > 0 ? largest : 1;
  }

  /** η ≥ height, in the units of another cut, so that one pivot tolerance suits both. */
  static Cut floor(double height, Cut like) {
    return new Cut(
        new double[like.slope.length], like.etaCoefficient, -height * like.etaCoefficient, 1);
  }

  double excess(double[] x, double eta) {
    return dot(slope, x) - etaCoefficient * eta - limit;
  }

  boolean isFinite() {
    return Double.isFinite(dot(slope, slope) + etaCoefficient + limit);
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
