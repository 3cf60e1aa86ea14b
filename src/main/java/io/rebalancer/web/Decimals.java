package io.rebalancer.web;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Exact numbers as the API shows them. */
final class Decimals {
  /** Money is worked out to 34 digits or more, of which these decimals are shown. */
  private static final int MONEY_DECIMALS = 8;

  private Decimals() {}

  static BigDecimal money(BigDecimal amount) {
    return plain(amount.setScale(MONEY_DECIMALS, RoundingMode.HALF_EVEN));
  }

  /** With no trailing zeros, and 100 as 100 rather than 1E+2. */
  static BigDecimal plain(BigDecimal number) {
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.setScale(Math.max(0, stripped.scale()));
  }
}
