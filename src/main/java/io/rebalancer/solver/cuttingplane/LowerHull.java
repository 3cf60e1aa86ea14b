package io.rebalancer.solver.cuttingplane;

/** The lower convex hull of points that are added from left to right (Andrew's monotone chain). */
final class LowerHull {
  private final double[] x;
  private final double[] y;
  private int size;

  LowerHull(int maxPoints) {
    x = new double[maxPoints];
    y = new double[maxPoints];
  }

  /** Ignores a point that is not to the right of the last one. */
  void add(double nextX, double nextY) {
    if (size > 0 && nextX <= x[size - 1]) {
      return;
    }
    while (size > 1 && slope(size - 2) >= (nextY - y[size - 1]) / (nextX - x[size - 1])) {
      size--;
    }
    x[size] = nextX;
    y[size++] = nextY;
  }

  /** The edge over this x, extended to a line. The hull must have two points or more. */
  Line edgeAt(double at) {
    int edge = 0;
    while (edge < size - 2 && x[edge + 1] < at) {
      edge++;
    }
    return Line.through(x[edge], y[edge], slope(edge));
  }

  private double slope(int edge) {
    return (y[edge + 1] - y[edge]) / (x[edge + 1] - x[edge]);
  }
}
