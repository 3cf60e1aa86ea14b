package io.rebalancer.solver.formulation;

import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.limit.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The constraints that involve several assets, each a row "activity ≤ limit". A row's activity has
 * a linear part a'u, a separable part whose terms are in each asset's {@link PiecewiseTerms}, or
 * both.
 *
 * <p>The rows before {@link #linearCount} have a linear part, and those from {@link
 * #firstSeparable} on a separable one. The two ranges overlap in the budget of a problem with an
 * objective, which pays for positions and for their charges.
 */
public final class CouplingConstraints {
  public final int linearCount;
  public final int firstSeparable;
  public final int separableCount;
  public final int size;

  /** The row of the budget. */
  public final int budget;

  public final double[][] coefficients;
  public final double[] limit;
  public final double[] tolerance;

  private CouplingConstraints(
      double[][] coefficients, double[] limit, double[] tolerance, int firstSeparable, int budget) {
    this.coefficients = coefficients;
    this.limit = limit;
    this.tolerance = tolerance;
    this.firstSeparable = firstSeparable;
    this.budget = budget;
    linearCount = coefficients.length;
    size = limit.length;
    separableCount = size - firstSeparable;
  }

  /** A rule a'w ≤ limit on the weights w. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
  private record LinearRule(double[] coefficients, double limit, double scale) {}

  static CouplingConstraints of(
      Problem problem,
      AppliedLimits applied,
      double[] benchmark,
      List<SeparableConstraint> separableRules) {
    Subscription terms = problem.subscription();
    double investable = Budget.fraction(problem);
    List<LinearRule> rules = limitRules(problem, applied, investable);
    boolean paysCharges = Budget.paysCharges(problem);
    int budget = paysCharges ? rules.size() : terms.targetReturn() != null ? 1 : 0;
    rules.add(budget, sumRule(problem.market(), null, 1, investable - applied.minCash()));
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
      limit[rules.size() + j] = separableRules.get(j).limit();
      tolerance[rules.size() + j] = separableRules.get(j).tolerance();
    }
    return new CouplingConstraints(
        coefficients, limit, tolerance, paysCharges ? budget : rules.size(), budget);
  }

  private static List<LinearRule> limitRules(
      Problem problem, AppliedLimits applied, double investable) {
    Subscription terms = problem.subscription();
    Market market = problem.market();
    List<LinearRule> rules = new ArrayList<>();
    if (terms.targetReturn() != null) {
      rules.add(returnRule(market, applied.minReturn(), investable));
    }
    if (terms.limits().maxCash() != null) {
      rules.add(sumRule(market, null, -1, investable - applied.maxCash()));
    }
    for (String group : terms.limits().groups().keySet()) {
      if (applied.groupMax(group) < investable) {
        rules.add(sumRule(market, group, 1, applied.groupMax(group)));
      }
      if (applied.groupMin(group) > 0) {
        rules.add(sumRule(market, group, -1, applied.groupMin(group)));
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
    return new CouplingConstraints(kept, left, tolerance, firstSeparable, budget);
  }
}
