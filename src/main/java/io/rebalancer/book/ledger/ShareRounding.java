package io.rebalancer.book.ledger;

import io.rebalancer.model.Problem;
import java.math.BigDecimal;
import java.util.stream.IntStream;

/** Tells a real remainder of shares from one that rounding has made. */
final class ShareRounding {
  /** Brokers give a fraction of a share to three decimal places or more. */
  static final BigDecimal COARSEST = new BigDecimal("0.001");

  /**
   * A sale of a whole divisible holding is worked out in doubles, and may be off by this many
   * shares.
   */
  private static final BigDecimal DUST = BigDecimal.valueOf(Problem.NO_SHARES);

  /** A split can leave a fraction such as 2/3. Denominators up to this are recognised. */
  private static final int LARGEST_DENOMINATOR = 1_000;

  private static final int REPEATING_DECIMALS = 10;

  private ShareRounding() {}

  /** Returns true if two quantities are the same as far as a double can tell. */
  static boolean isSame(BigDecimal held, BigDecimal other) {
    return held.subtract(other).abs().compareTo(DUST.max(held.movePointLeft(15))) <= 0;
  }

  /** How much of a quantity goes where some is wanted: all of it, rather than leave dust. */
  static BigDecimal upTo(BigDecimal wanted, BigDecimal held) {
    return isSame(held, wanted) ? held : wanted.min(held);
  }

  /** What is still wanted after some has been taken: 0, rather than dust. */
  static BigDecimal rest(BigDecimal wanted, BigDecimal taken) {
    return isSame(wanted, taken) ? BigDecimal.ZERO : wanted.subtract(taken).max(BigDecimal.ZERO);
  }

  /** Returns true if the quantity sold is the whole holding rounded, as 0.6667 is 2/3. */
  static boolean isRounded(BigDecimal held, BigDecimal sold) {
    BigDecimal given = sold.stripTrailingZeros();
    BigDecimal left = held.subtract(sold);
    return held.stripTrailingZeros().scale() > given.scale()
        && left.abs().compareTo(given.ulp().min(COARSEST)) < 0
        && (left.signum() < 0 || (given.scale() >= COARSEST.scale() && isRepeating(held)));
  }

  /**
   * Returns true for a repeating decimal. A broker holds any other quantity exactly, so a remainder
   * of it is real.
   */
  private static boolean isRepeating(BigDecimal shares) {
    return shares.stripTrailingZeros().scale() >= REPEATING_DECIMALS
        && IntStream.rangeClosed(2, LARGEST_DENOMINATOR)
            .mapToDouble(denominator -> denominator * shares.doubleValue())
            .anyMatch(numerator -> Math.abs(numerator - Math.rint(numerator)) < numerator * 1e-13);
  }
}
