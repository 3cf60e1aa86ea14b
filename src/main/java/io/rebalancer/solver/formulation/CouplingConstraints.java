package io.rebalancer.solver.formulation;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The constraints that involve several assets, each a row "activity ≤ limit". The linear rows a'u
 * come first. The separable rows follow, whose terms are in each asset's {@link PiecewiseTerms}.
 */
public final class CouplingConstraints {
  public final int linearCount;
  public final int separableCount;
  public final int size;
  public final double[][] coefficients;
  public final double[] limit;
  public final double[] tolerance;

  private CouplingConstraints(double[][] coefficients, double[] limit, double[] tolerance) {
    this.coefficients = coefficients;
    this.limit = limit;
    this.tolerance = tolerance;
    linearCount = coefficients.length;
    size = limit.length;
    separableCount = size - linearCount;
  }

  /** A rule a'w ≤ limit on the weights w. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
  private record LinearRule(double[] coefficients, double limit, double scale) {}

  static CouplingConstraints of(
      Problem problem, double[] benchmark, List<SeparableConstraint> separableRules) {
    List<LinearRule> rules = linearRules(problem);
    double[][] coefficients = new double[rules.size()][];
    double[] limit = new double[rules.size() + separableRules.size()];
    double[] tolerance = new double[limit.length];
    for (int j = 0; j < rules.size(); j++) {
      LinearRule rule = rules.get(j);
      coefficients[j] = rule.coefficients();
      limit[j] = rule.limit() - Vectors.dot(coefficients[j], benchmark, benchmark.length);
      tolerance[j] = ScaledProblem.TOLERANCE * rule.scale();
    }
    for (int j = 0; j < separableRules.size(); j++) {
      limit[rules.size() + j] = separableRules.get(j).limit() * separableRules.get(j).scale();
      tolerance[rules.size() + j] = separableRules.get(j).tolerance(problem.capital());
    }
    return new CouplingConstraints(coefficients, limit, tolerance);
  }

  private static List<LinearRule> linearRules(Problem problem) {
    Subscription terms = problem.subscription();
    double budget = 1 - terms.feeCap() - terms.taxCap();
    List<LinearRule> rules = new ArrayList<>();
    if (terms.targetReturn() != null) {
      rules.add(returnRule(problem.market(), terms.targetReturn(), budget));
    }
    rules.add(sumRule(problem.market(), null, 1, budget));
    if (terms.limits().maxCash() != null) {
      rules.add(sumRule(problem.market(), null, -1, budget - terms.limits().maxCash()));
    }
    for (Map.Entry<String, Limits.Band> group : terms.limits().groups().entrySet()) {
      if (group.getValue().max() < budget) {
        rules.add(sumRule(problem.market(), group.getKey(), 1, group.getValue().max()));
      }
      if (group.getValue().min() > 0) {
        rules.add(sumRule(problem.market(), group.getKey(), -1, group.getValue().min()));
      }
    }
    return rules;
  }

  private static LinearRule returnRule(Market market, double target, double budget) {
    double[] returnBelowCash = new double[market.size()];
    double largest = 1e-6;
    for (int i = 0; i < returnBelowCash.length; i++) {
      returnBelowCash[i] = market.cashReturn() - market.asset(i).expectedReturn();
      largest = Math.max(largest, Math.abs(returnBelowCash[i]));
    }
    for (int i = 0; i < returnBelowCash.length; i++) {
      returnBelowCash[i] /= largest;
    }
    return new LinearRule(
        returnBelowCash, (market.cashReturn() * budget - target) / largest, 1 / largest);
  }

  /** The weights of a group, or of all assets, sum to at most (sign 1) or at least the bound. */
  private static LinearRule sumRule(Market market, @Nullable String group, int sign, double bound) {
    double[] coefficients = new double[market.size()];
    for (int i = 0; i < coefficients.length; i++) {
      coefficients[i] = group == null || group.equals(market.asset(i).group()) ? sign : 0;
    }
    return new LinearRule(coefficients, sign * bound, 1);
  }

  /** The rows over some assets, with the activity of the others taken off the limits. */
  CouplingConstraints subset(int[] assets, double[] rowActivity) {
    double[][] kept = new double[linearCount][];
    Arrays.setAll(kept, j -> Vectors.pick(coefficients[j], assets));
    double[] left = limit.clone();
    Vectors.add(left, -1, rowActivity, size);
    return new CouplingConstraints(kept, left, tolerance);
  }
}
