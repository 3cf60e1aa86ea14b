package io.rebalancer.solver.search;

import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import org.jspecify.annotations.Nullable;

/** The numerical range outside which no method's proof holds. */
public final class Precision {
  /** Below this weight, the sale of a holding is lost in the tolerances of a relaxation. */
  public static final double TINY_HOLDING = 1e-6;

  /** Below this, weights and variances underflow. */
  public static final double MIN_AMOUNT = 1e-18;

  /**
   * Above this, the fraction of a share that the model treats as none is a real part of the
   * account.
   */
  public static final double MAX_PRICE_PER_CAPITAL = 1e6;

  private Precision() {}

  /**
   * A sentence that says why nothing can be proved about this problem, or null if it is in range.
   */
  public static @Nullable String obstacle(Problem problem) {
    double capital = problem.capital();
    if (capital <= 0) {
      return null;
    }
    if (capital < MIN_AMOUNT) {
      return "The capital is below 1e-18, which is too small to compute with.";
    }
    Objective objective = problem.subscription().objective();
    if (objective != null && objective.riskAversion() < MIN_AMOUNT) {
      return "The riskAversion is below 1e-18, which is too small to compute with.";
    }
    for (int i = 0; i < problem.size(); i++) {
      double price = problem.price(i);
      if (price < MIN_AMOUNT) {
        return "The price of %s is below 1e-18, which is too small to compute with."
            .formatted(problem.market().asset(i).symbol());
      }
      if (price > MAX_PRICE_PER_CAPITAL * capital && problem.market().asset(i).divisible()) {
        return "The capital is below a millionth of a share of %s, which is too small to compute with."
            .formatted(problem.market().asset(i).symbol());
      }
    }
    return null;
  }
}
