package io.rebalancer.solver.formulation;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A continuous, piecewise linear function from 0 to its last breakpoint. */
final class PiecewiseLinear {
  final double[] xs;
  private final double[] ys;

  private PiecewiseLinear(double[] xs, double[] ys) {
    this.xs = xs;
    this.ys = ys;
  }

  /** Interpolates a function at increasing points, of which the first is 0. */
  static PiecewiseLinear through(double[] xs, DoubleUnaryOperator function) {
    double[] ys = new double[xs.length];
    Arrays.setAll(ys, k -> function.applyAsDouble(xs[k]));
    return new PiecewiseLinear(xs, ys);
  }

  static PiecewiseLinear line(double intercept, double slope, double end) {
    return new PiecewiseLinear(
        new double[] {0, end}, new double[] {intercept, intercept + slope * end});
  }

  double at(double x) {
    int k = 1;
    while (k < xs.length - 1 && xs[k] < x) {
      k++;
    }
    return ys[k - 1] + (ys[k] - ys[k - 1]) * ((x - xs[k - 1]) / (xs[k] - xs[k - 1]));
  }

  PiecewiseLinear plus(PiecewiseLinear other) {
    return through(union(xs, other.xs), x -> at(x) + other.at(x));
  }

  PiecewiseLinear atLeast(double floor) {
    return through(withCrossings(floor, 0), x -> Math.max(at(x), floor));
  }

  /** The lower of this and the line through the origin with the given slope. */
  PiecewiseLinear atMost(double slope) {
    return through(withCrossings(0, slope), x -> Math.min(at(x), slope * x));
  }

  private double[] withCrossings(double intercept, double slope) {
    double[] crossings = new double[xs.length];
    int count = 0;
    for (int k = 1; k < xs.length; k++) {
      double before = ys[k - 1] - intercept - slope * xs[k - 1];
      double after = ys[k] - intercept - slope * xs[k];
      if (before * after < 0) {
        crossings[count++] = xs[k - 1] + (xs[k] - xs[k - 1]) * before / (before - after);
      }
    }
    return union(xs, Arrays.copyOf(crossings, count));
  }

  /** The distinct values of two arrays that never fall, in increasing order. */
  static double[] union(double[] a, double[] b) {
    double[] all = new double[a.length + b.length];
    int count = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; ) {
      double x = j == b.length || (i < a.length && a[i] <= b[j]) ? a[i++] : b[j++];
      if (count == 0 || x > all[count - 1]) {
        all[count++] = x;
      }
    }
    return Arrays.copyOf(all, count);
  }
}
