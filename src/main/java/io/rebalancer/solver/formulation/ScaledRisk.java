package io.rebalancer.solver.formulation;

import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Problem;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import java.util.function.IntToDoubleFunction;

/** A market's risk over weights, scaled so that an asset's variance is about 1. */
record ScaledRisk(RiskMatrix risk, double variancePerUnit) {
  /** Scales the risk down further if a unit would be less than this variance. */
  static ScaledRisk of(Problem problem, double leastVariancePerUnit) {
    int n = problem.size();
    double squaredCapital = problem.capital() * problem.capital();
    double least = leastVariancePerUnit / squaredCapital;
    RiskModel model = problem.market().risk();
    if (model instanceof FactorModel factors) {
      double typical = Math.max(least, typical(n, i -> diagonal(factors, i)));
      return new ScaledRisk(FactorRisk.of(factors, 1 / typical), typical * squaredCapital);
    }
    boolean inLots = model instanceof LotCovariance;
    SymmetricMatrix matrix =
        model instanceof LotCovariance lots ? lots.matrix() : ((Covariance) model).matrix();
    double[] unit = new double[n];
    for (int i = 0; i < n; i++) {
      double lotValue = problem.price(i) * problem.market().asset(i).lotSize();
      unit[i] = !inLots ? 1 : Double.isNaN(lotValue) ? 0 : 1 / lotValue;
    }
    double typical = Math.max(least, typical(n, i -> matrix.get(i, i) * unit[i] * unit[i]));
    double scale = 1 / Math.sqrt(typical);
    for (int i = 0; i < n; i++) {
      unit[i] *= scale;
    }
    return new ScaledRisk(DenseRisk.of(matrix, unit), typical * squaredCapital);
  }

  /** Leaves out the factors' covariances, since only the order of magnitude matters. */
  private static double diagonal(FactorModel model, int i) {
    double sum = model.specificVariance(i);
    for (int k = 0; k < model.factorCovariance().size(); k++) {
      sum += model.loading(i, k) * model.loading(i, k) * model.factorCovariance().get(k, k);
    }
    return sum;
  }

  /** A power of two near the geometric mean, which one wild asset cannot drag far. */
  private static double typical(int n, IntToDoubleFunction variance) {
    int exponents = 0;
    int count = 0;
    for (int i = 0; i < n; i++) {
      double value = variance.applyAsDouble(i);
      if (value > 0) {
        exponents += Math.getExponent(value);
        count++;
      }
    }
    return count == 0 ? 1 : Math.scalb(1.0, exponents / count);
  }
}
