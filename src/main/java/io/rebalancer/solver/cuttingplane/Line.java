package io.rebalancer.solver.cuttingplane;

import java.util.function.DoubleUnaryOperator;

/** The function intercept + slope × t. */
record Line(double intercept, double slope) {
  static final Line ZERO = new Line(0, 0);

  static Line through(double t, double value, double slope) {
    return new Line(value - slope * t, slope);
  }

  /** The secant, which is the convex envelope of a concave function on a range. */
  static Line secant(DoubleUnaryOperator function, double from, double to) {
    double start = function.applyAsDouble(from);
    return through(from, start, to > from ? (function.applyAsDouble(to) - start) / (to - from) : 0);
  }

  double at(double t) {
    return intercept + slope * t;
  }

  Line plus(Line other) {
    return new Line(intercept + other.intercept, slope + other.slope);
  }

  Line times(double factor) {
    return new Line(factor * intercept, factor * slope);
  }

  /** Of two lines under a function, the one that is closer to it at t. */
  Line orHigher(Line other, double t) {
    return other.at(t) > at(t) ? other : this;
  }
}
