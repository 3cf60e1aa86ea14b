package io.rebalancer.solver.relaxation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the factorisation that confirms each tuned diagonal to Commons Math. */
class CholeskyFactorTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 5, 9, 30})
  void shouldInvertAndSolve(int size) {
    RealMatrix matrix = definite(size);
    CholeskyFactor factor = new CholeskyFactor(size);
    double[][] inverse = new double[size][size];
    double[] x = new Random(size).doubles(size).toArray();
    double[] product = matrix.operate(x);

    assertThat(factor.factor(matrix.getData(), new double[size])).isTrue();
    factor.invert(inverse);
    factor.solve(product);

    assertThat(product).containsExactly(x, within(1e-9));
    assertThat(
            MatrixUtils.createRealMatrix(inverse).subtract(MatrixUtils.inverse(matrix)).getNorm())
        .isLessThan(1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 5, 9, 30})
  void shouldExistOnlyBelowTheLeastEigenvalue(int size) {
    RealMatrix matrix = definite(size);
    double least = new EigenDecomposition(matrix).getRealEigenvalue(size - 1);
    CholeskyFactor factor = new CholeskyFactor(size);
    double[] less = new double[size];

    Arrays.fill(less, 0.999 * least);
    assertThat(factor.factor(matrix.getData(), less)).isTrue();
    Arrays.fill(less, 1.000001 * least);
    assertThat(factor.factor(matrix.getData(), less)).isFalse();
  }

  private static RealMatrix definite(int size) {
    Random random = new Random(size);
    double[][] samples = new double[2 * size + 2][];
    Arrays.setAll(samples, row -> random.doubles(size, -1, 1).toArray());
    RealMatrix matrix = MatrixUtils.createRealMatrix(samples);
    return matrix.transpose().multiply(matrix);
  }
}
