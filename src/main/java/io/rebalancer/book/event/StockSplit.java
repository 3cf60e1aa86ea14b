package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Each share became {@code ratio} shares. Holdings, fills and prices that are dated earlier are
 * adjusted.
 */
public record StockSplit(long timestamp, BigDecimal ratio) {
  /** One digit short of a double, so that 300 shares times 0.3333333333333333 make 100. */
  private static final MathContext DIGITS = new MathContext(15);

  /**
   * Indexed by a ratio's significant digits: the largest value that is tried for the smaller side
   * of the split, such as the 2 of 3-for-2. With fewer digits, a fraction is likelier to match by
   * chance.
   */
  private static final int[] LARGEST_TERM_BY_DIGITS = {0, 0, 0, 1, 3, 9, 20};

  /** A ratio with fewer decimal places, such as 0.333, may well be exact. */
  private static final int MIN_DECIMALS = 4;

  /** Returns 1/30 for a rounded decimal such as 0.033333, and any other ratio as it is. */
  public static BigDecimal unrounded(BigDecimal written) {
    BigDecimal ratio = written.stripTrailingZeros();
    int enoughDigits = LARGEST_TERM_BY_DIGITS.length - 1;
    if (ratio.scale() < (ratio.precision() < enoughDigits ? MIN_DECIMALS : 1)) {
      return written;
    }
    boolean reverse = ratio.compareTo(BigDecimal.ONE) < 0;
    double larger = reverse ? 1 / ratio.doubleValue() : ratio.doubleValue();
    int most = LARGEST_TERM_BY_DIGITS[Math.min(ratio.precision(), enoughDigits)];
    for (int few = 1; few <= most; few++) {
      long many = Math.round(few * larger);
      BigDecimal fraction =
          BigDecimal.valueOf(reverse ? few : many)
              .divide(BigDecimal.valueOf(reverse ? many : few), MathContext.DECIMAL64);
      if (fraction.subtract(ratio).abs().compareTo(ratio.ulp()) < 0) {
        return fraction;
      }
    }
    return written;
  }

  /** Returns true if it is after the first time, and not after the second. */
  public boolean isBetween(long after, long upTo) {
    return timestamp > after && timestamp <= upTo;
  }

  public BigDecimal shares(BigDecimal before) {
    return before.multiply(
        ratio, ratio.precision() < DIGITS.getPrecision() ? MathContext.DECIMAL128 : DIGITS);
  }

  public BigDecimal price(BigDecimal before) {
    return before.divide(ratio, DIGITS);
  }
}
