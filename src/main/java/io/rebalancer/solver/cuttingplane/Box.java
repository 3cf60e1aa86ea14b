package io.rebalancer.solver.cuttingplane;

/** A range of trades for each asset. Both ends of a range are allowed trades. */
final class Box {
  final double[] low;
  final double[] high;

  Box(double[] low, double[] high) {
    this.low = low;
    this.high = high;
  }

  Box copy() {
    return new Box(low.clone(), high.clone());
  }

  boolean isFixed(int asset) {
    return low[asset] >= high[asset];
  }

  /** The least value of slope'x in the box. */
  double least(double[] slope) {
    double sum = 0;
    for (int i = 0; i < low.length; i++) {
      sum += slope[i] * (slope[i] > 0 ? low[i] : high[i]);
    }
    return sum;
  }
}
