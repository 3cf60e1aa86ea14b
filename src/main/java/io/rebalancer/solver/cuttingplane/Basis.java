package io.rebalancer.solver.cuttingplane;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A simplex basis: the rows that are tight, and the basic ("free") assets that they determine
 * together with η. Every other asset is at an end of its range.
 */
final class Basis {
  final List<Cut> rows;
  final List<Integer> free;
  final BitSet atHigh;
  private final Cut floor;

  Basis(Cut floor) {
    this(floor, List.of(floor), List.of(), new BitSet());
  }

  private Basis(Cut floor, List<Cut> rows, List<Integer> free, BitSet atHigh) {
    this.floor = floor;
    this.rows = new ArrayList<>(rows);
    this.free = new ArrayList<>(free);
    this.atHigh = (BitSet) atHigh.clone();
  }

  Basis copy() {
    return new Basis(floor, rows, free, atHigh);
  }

  /** Goes back to the initial basis, which is valid for every box. */
  void reset() {
    rows.clear();
    rows.add(floor);
    free.clear();
    atHigh.clear();
  }

  /** A row's entries for η and then the free assets. */
  double[] restrict(Cut row) {
    double[] entries = new double[rows.size()];
    entries[0] = -row.etaCoefficient;
    for (int k = 0; k < free.size(); k++) {
      entries[k + 1] = row.slope[free.get(k)];
    }
    return entries;
  }

  /**
   * The inverse of the basis matrix, computed from scratch so that no error builds up; null if
   * singular.
   */
  @Nullable RealMatrix inverse() {
    double[][] square = new double[rows.size()][];
    for (int r = 0; r < square.length; r++) {
      square[r] = restrict(rows.get(r));
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(square, false), Double.MIN_NORMAL).getSolver();
    return solver.isNonSingular() ? solver.getInverse() : null;
  }

  /** The slope of the sum of the rows, each times its weight. */
  double[] combine(double[] weights) {
    double[] sum = new double[rows.get(0).slope.length];
    for (int r = 0; r < weights.length; r++) {
      double[] slope = rows.get(r).slope;
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weights[r] * slope[i];
      }
    }
    return sum;
  }
}
