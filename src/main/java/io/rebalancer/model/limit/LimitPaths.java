package io.rebalancer.model.limit;

import io.rebalancer.model.Violation;

/** The paths by which violations, binding rules and remedies name a limit. */
public final class LimitPaths {
  private static final String PREFIX = "limits.";

  private LimitPaths() {}

  static String of(String field) {
    return PREFIX + field;
  }

  /** Returns true if a limit is broken, and false for any other rule, such as the budget. */
  public static boolean isOfLimit(Violation violation) {
    return violation.rule().startsWith(PREFIX);
  }
}
