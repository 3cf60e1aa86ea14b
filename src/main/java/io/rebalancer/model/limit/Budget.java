package io.rebalancer.model.limit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;

/** What a problem may spend. Unlike {@link AppliedLimits}, this holds at any capital. */
public final class Budget {
  private Budget() {}

  /** The money that is kept out of the capital; 0 if the subscription states none. */
  public static double reserve(Problem problem) {
    return requireNonNullElse(problem.subscription().reserve(), 0.0);
  }

  /** The cash beside the reserve, before any trade. */
  public static double freeCash(Problem problem) {
    return requireNonNull(problem.subscription().account()).cash() - reserve(problem);
  }

  /** {@link Problem#budget} as a fraction of capital. */
  public static double fraction(Problem problem) {
    Subscription terms = problem.subscription();
    return terms.objective() != null ? 1 : 1 - terms.feeCap() - terms.taxCap();
  }

  /** Whether the budget pays for fees or taxes as well as for positions. */
  public static boolean paysCharges(Problem problem) {
    Subscription terms = problem.subscription();
    return terms.objective() != null && !(terms.fees().isEmpty() && terms.taxes().isEmpty());
  }
}
