package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.math.MathContext;

/** Each share became {@code ratio} shares. It applies to all that is dated before it. */
public record StockSplit(long timestamp, BigDecimal ratio) {
  /** One digit short of a double, so that 300 shares times 0.3333333333333333 make 100. */
  private static final MathContext DIGITS = new MathContext(15);

  /**
   * The largest "few" in "few for many" that a ratio may stand for, by its significant digits. The
   * fewer digits, the likelier it is that some fraction matches by chance.
   */
  private static final int[] MOST_SHARES_BY_DIGITS = {0, 0, 0, 1, 3, 9, 20};

  /** A ratio with fewer decimal places, such as 0.333, may well be exact. */
  private static final int LEAST_DECIMALS = 4;

  /** The fraction that a rounded decimal such as 0.033333 stands for, or else the same number. */
  public static BigDecimal meantBy(BigDecimal written) {
    BigDecimal ratio = written.stripTrailingZeros();
    int ampleDigits = MOST_SHARES_BY_DIGITS.length - 1;
    if (ratio.scale() < (ratio.precision() < ampleDigits ? LEAST_DECIMALS : 1)) {
      return written;
    }
    boolean reverse = ratio.compareTo(BigDecimal.ONE) < 0;
    double larger = reverse ? 1 / ratio.doubleValue() : ratio.doubleValue();
    int most = MOST_SHARES_BY_DIGITS[Math.min(ratio.precision(), ampleDigits)];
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

  public BigDecimal shares(BigDecimal before) {
    return before.multiply(
        ratio, ratio.precision() < DIGITS.getPrecision() ? MathContext.DECIMAL128 : DIGITS);
  }

  public BigDecimal price(BigDecimal before) {
    return before.divide(ratio, DIGITS);
  }
}
