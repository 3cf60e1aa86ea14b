package io.rebalancer.model.limit;

import io.rebalancer.model.Violation;

/** The paths by which violations, binding rules and remedies name a limit. */
public final class LimitPaths {
  private static final String PREFIX = "limits.";

  private LimitPaths() {}

  static String of(String field) {
    return PREFIX + field;
  }

  /** The path of one asset's minimum, such as {@code limits.assets.ACME.min}. */
  public static String assetMin(String symbol) {
    return of("assets." + symbol + ".min");
  }

  public static String assetMax(String symbol) {
    return of("assets." + symbol + ".max");
  }

  /** Returns true if a limit is broken, and false for any other rule, such as the budget. */
  public static boolean isOfLimit(Violation violation) {
    return violation.rule().startsWith(PREFIX);
  }
}
