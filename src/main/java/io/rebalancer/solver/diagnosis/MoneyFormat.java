package io.rebalancer.solver.diagnosis;

/**
 * Writes the amounts of an explanation, such as 1,234.50, many times faster than {@code
 * DecimalFormat}. An account below 100 gets more decimals, so that 0.0001 of its capital shows.
 */
final class MoneyFormat {
  private static final int MAX_DECIMALS = 12;

  /** From this many units of the last decimal, a double no longer holds every digit. */
  private static final double MAX_UNITS = 1e15;

  private final int decimals;
  private final double unitsPerOne;

  MoneyFormat(double capital) {
    int places = 2;
    double units = 100;
    while (capital * units < 1e4 && places < MAX_DECIMALS) {
      places++;
      units *= 10;
    }
    decimals = places;
    unitsPerOne = units;
  }

  /** Writes an amount of 0 or more. */
  String of(double amount) {
    return write(amount, Math.round(amount * unitsPerOne));
  }

  /** Writes an upper bound, so that it stays one. Floating-point noise does not round it up. */
  String roundedUp(double amount) {
    return write(amount, (long) Math.ceil(amount * unitsPerOne - 1e-6));
  }

  boolean isZero(double amount) {
    return Math.abs(amount) * unitsPerOne < 0.5;
  }

  private String write(double amount, long units) {
    if (units >= MAX_UNITS) {
      return Double.toString(amount);
    }
    char[] text = new char[24];
    int start = text.length;
    long rest = Math.max(0, units);
    for (int place = -decimals; place <= 0 || rest > 0; place++, rest /= 10) {
      if (place >= 0 && place % 3 == 0) {
        text[--start] = place == 0 ? '.' : ',';
      }
      text[--start] = (char) ('0' + rest % 10);
    }
    return new String(text, start, text.length - start);
  }
}
