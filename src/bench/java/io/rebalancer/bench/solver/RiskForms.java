package io.rebalancer.bench.solver;

import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Problem;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import java.util.ArrayList;
import java.util.List;

/** The covariance of weights, as a sum of squares: w'Σw is the sum of (c'w)² over the columns c. */
final class RiskForms {
  private RiskForms() {}

  static List<double[]> columns(Problem problem) {
    RiskModel risk = problem.market().risk();
    if (risk instanceof Covariance covariance) {
      return cholesky(covariance.matrix());
    }
    if (risk instanceof FactorModel model) {
      return factored(model);
    }
    List<double[]> columns = cholesky(((LotCovariance) risk).matrix());
    for (double[] column : columns) {
      for (int i = 0; i < column.length; i++) {
        column[i] /= problem.price(i) * problem.market().asset(i).lotSize();
      }
    }
    return columns;
  }

  private static List<double[]> factored(FactorModel model) {
    List<double[]> columns = new ArrayList<>();
    for (double[] factorWeights : cholesky(model.factorCovariance())) {
      double[] column = new double[model.size()];
      for (int i = 0; i < column.length; i++) {
        for (int k = 0; k < factorWeights.length; k++) {
          column[i] += model.loading(i, k) * factorWeights[k];
        }
      }
      columns.add(column);
    }
    for (int i = 0; i < model.size(); i++) {
      double[] column = new double[model.size()];
      column[i] = Math.sqrt(model.specificVariance(i));
      columns.add(column);
    }
    return columns;
  }

  /** A singular matrix gives fewer columns. */
  private static List<double[]> cholesky(SymmetricMatrix matrix) {
    List<double[]> columns = new ArrayList<>();
    for (int j = 0; j < matrix.size(); j++) {
      double[] column = new double[matrix.size()];
      for (int i = j; i < column.length; i++) {
        column[i] = matrix.get(i, j);
        for (double[] earlier : columns) {
          column[i] -= earlier[i] * earlier[j];
        }
      }
      if (column[j] > 1e-12 * matrix.get(j, j)) {
        double root = Math.sqrt(column[j]);
        for (int i = j; i < column.length; i++) {
          column[i] /= root;
        }
        columns.add(column);
      }
    }
    return columns;
  }
}
