package io.rebalancer.book;

import java.math.BigDecimal;
import java.math.MathContext;

/** Each share became {@code ratio} shares. It applies to all that is dated before it. */
public record Split(long timestamp, BigDecimal ratio) {
  /** One digit short of a double, so that 300 shares times 0.3333333333333333 make 100. */
  private static final MathContext DIGITS = new MathContext(15);

  /** With fewer digits, a ratio may well be exact. */
  private static final int LEAST_REPEATING_DIGITS = 6;

  /** Of the two whole numbers in "2 for 3", the smaller is at most this. */
  private static final int MOST_SHARES = 20;

  /** The fraction that a repeating decimal such as 0.333333 stands for, or else the same number. */
  static BigDecimal meantBy(BigDecimal written) {
    BigDecimal ratio = written.stripTrailingZeros();
    boolean reverse = ratio.compareTo(BigDecimal.ONE) < 0;
    double larger = reverse ? 1 / ratio.doubleValue() : ratio.doubleValue();
    for (int few = 1; few <= MOST_SHARES && ratio.precision() >= LEAST_REPEATING_DIGITS; few++) {
      long many = Math.round(few * larger);
      BigDecimal fraction =
          BigDecimal.valueOf(reverse ? few : many)
              .divide(BigDecimal.valueOf(reverse ? many : few), MathContext.DECIMAL64);
      if (ratio.scale() > 0 && fraction.subtract(ratio).abs().compareTo(ratio.ulp()) < 0) {
        return fraction;
      }
    }
    return written;
  }

  BigDecimal shares(BigDecimal before) {
    return before.multiply(
        ratio, ratio.precision() < DIGITS.getPrecision() ? MathContext.DECIMAL128 : DIGITS);
  }

  BigDecimal price(BigDecimal before) {
    return before.divide(ratio, DIGITS);
  }
}
