package io.rebalancer.history.estimate;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The eigenvalues and eigenvectors of a symmetric matrix, largest first. */
final class Spectrum {

  private final EigenDecomposition shifted;

  private Spectrum(EigenDecomposition shifted) {
    this.shifted = shifted;
  }

  /** Decomposes the matrix plus I, since a cluster of zero eigenvalues can stall the iteration. */
  static Spectrum of(double[][] matrix) {
    return new Spectrum(
        new EigenDecomposition(
            new Array2DRowRealMatrix(matrix)
                .add(MatrixUtils.createRealIdentityMatrix(matrix.length))));
  }

  static boolean isDefinite(double[][] matrix) {
    try {
      return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false))
              .getLT()
              .getRowDimension()
          > 0;
    } catch (NonPositiveDefiniteMatrixException e) {
      return false;
    }
  }

  double value(int k) {
    return shifted.getRealEigenvalue(k) - 1;
  }

  RealVector vector(int k) {
    return shifted.getEigenvector(k);
  }

  /** Sets negative eigenvalues to 0, and rescales the result to a correlation matrix. */
  double[][] clipped() {
    RealMatrix root = shifted.getV().copy();
    for (int k = 0; k < root.getColumnDimension(); k++) {
      root.setColumnVector(k, vector(k).mapMultiply(Math.sqrt(Math.max(0, value(k)))));
    }
    for (int i = 0; i < root.getRowDimension(); i++) {
      root.setRowVector(i, root.getRowVector(i).unitVector());
    }
    return root.multiply(root.transpose()).getData();
  }
}
