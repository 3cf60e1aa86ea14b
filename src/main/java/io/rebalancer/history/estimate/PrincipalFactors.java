package io.rebalancer.history.estimate;

import io.rebalancer.model.FactorModel;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A statistical factor model: the leading principal components of the standardised returns.
 *
 * <p>Each asset is regressed on the components over its own periods, so a late starter is not
 * diluted by those it missed. Its loadings and specific variance add up to its sample variance.
 */
final class PrincipalFactors {

  /** A floor on specific variance, as a share of the total, however well a short history fits. */
  private static final double MIN_SPECIFIC_SHARE = 1e-3;

  private static final double NO_COMPONENT = 1e-9;

  private PrincipalFactors() {}

  static FactorModel fit(
      Correlations correlations, int wanted, double periodsPerYear, Consumer<String> notes) {
    double[][] scores = correlations.scores();
    RealMatrix factors = components(scores, wanted);
    int count = factors.getColumnDimension();
    notes.accept(
        "Fitted "
            + count
            + (count == 1 ? " factor" : " factors")
            + (count < wanted ? ", since the data allow no more." : " (--factors)."));
    double[][] loadings = new double[scores.length][];
    double[] specific = new double[scores.length];
    int[] all = IntStream.range(0, count).toArray();
    for (int i = 0; i < scores.length; i++) {
      double[] own = scores[i];
      int[] periods = IntStream.range(0, own.length).filter(t -> !Double.isNaN(own[t])).toArray();
      RealVector y =
          new ArrayRealVector(Arrays.stream(periods).mapToDouble(t -> own[t]).toArray(), false);
      RealMatrix x = factors.getSubMatrix(periods, all);
      RealVector beta = new SingularValueDecomposition(x).getSolver().solve(y);
      double residual = y.subtract(x.operate(beta)).getNorm();
      double unexplained = Math.max(MIN_SPECIFIC_SHARE, residual * residual / periods.length);
      double scale =
          correlations.deviation(i)
              * correlations.deviation(i)
              * periodsPerYear
              / (beta.dotProduct(beta) + unexplained);
      loadings[i] = beta.mapMultiply(Math.sqrt(scale)).toArray();
      specific[i] = unexplained * scale;
    }
    return FactorModel.of(
        loadings, MatrixUtils.createRealIdentityMatrix(count).getData(), specific);
  }

  /**
   * Returns the factor returns: a column for each component, scaled to a mean square of 1. They
   * come from the smaller of the two Gram matrices.
   */
  private static RealMatrix components(double[][] scores, int wanted) {
    RealMatrix z =
        new BlockRealMatrix(
            Arrays.stream(scores)
                .map(row -> Arrays.stream(row).map(v -> Double.isNaN(v) ? 0 : v).toArray())
                .toArray(double[][]::new));
    int periods = z.getColumnDimension();
    boolean fewAssets = scores.length <= periods;
    RealMatrix gram = fewAssets ? z.multiply(z.transpose()) : z.transpose().multiply(z);
    Spectrum spectrum = Spectrum.of(gram.scalarMultiply(1.0 / periods).getData());
    int most = Math.min(wanted, Math.min(scores.length, periods - 1) - 1);
    int count =
        (int) IntStream.range(0, most).filter(k -> spectrum.value(k) > NO_COMPONENT).count();
    RealMatrix factors = new Array2DRowRealMatrix(periods, Math.max(1, count));
    for (int k = 0; k < count; k++) {
      RealVector series = fewAssets ? z.preMultiply(spectrum.vector(k)) : spectrum.vector(k);
      // An eigenvector's sign is arbitrary. Choose it so that the first factor rises with the
      // market.
      double sign = StatUtils.sum(z.operate(series).toArray()) < 0 ? -1 : 1;
      factors.setColumnVector(k, series.unitVector().mapMultiply(sign * Math.sqrt(periods)));
    }
    return factors;
  }
}
