package io.rebalancer.history.positions;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A number from a cell.
 *
 * @param currency null if nothing says which. Pence are turned into pounds.
 */
record CellAmount(double amount, @Nullable String currency) {

  private static final MathContext DIGITS = new MathContext(13);

  /** Gives this figure the currency, unless it has one. */
  CellAmount in(@Nullable String assumed) {
    if (CurrencyMarks.isExact(currency)
        || assumed == null
        || CurrencyMarks.differ(currency, assumed)) {
      return this;
    }
    return assumed.equals(CurrencyMarks.PENCE)
        ? new CellAmount(amount / 100, CurrencyMarks.POUND)
        : new CellAmount(amount, assumed);
  }

  CellAmount times(double factor) {
    return new CellAmount(amount * factor, currency);
  }

  /** How far the true number may be from one that was printed with at least two decimals. */
  double rounding() {
    return 0.5 * Math.pow(10, -Math.max(2, BigDecimal.valueOf(tidy(amount)).scale()));
  }

  /** Removes the noise of binary arithmetic, so that 0.1 + 0.2 is printed as 0.3. */
  static double tidy(double number) {
    return BigDecimal.valueOf(number).round(DIGITS).doubleValue();
  }

  /** Adds exactly, as the printed decimals would. */
  static double sum(DoubleStream numbers) {
    return numbers
        .mapToObj(BigDecimal::valueOf)
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }

  static String show(double number) {
    return BigDecimal.valueOf(tidy(number))
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  @Override
  public String toString() {
    return show(amount) + (CurrencyMarks.isExact(currency) ? " " + currency : "");
  }
}
