package io.rebalancer.book.event;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.internal.InputRange;
import java.math.BigDecimal;

/**
 * Range checks for the fields of events. They work on exact decimals, where the model's work on
 * doubles, and return them without trailing zeros.
 */
public final class EventChecks {

  private static final BigDecimal LARGEST_AMOUNT = BigDecimal.valueOf(InputRange.LARGEST_AMOUNT);
  private static final BigDecimal LARGEST_SPLIT = new BigDecimal("1e6");
  private static final BigDecimal SMALLEST_SPLIT = new BigDecimal("1e-6");

  /**
   * An exact sum has as many decimal places as its terms, so 1e-999999999 would exhaust the heap.
   */
  private static final int MAX_DECIMALS = 40;

  private EventChecks() {}

  public static void name(String field, String name) {
    if (name.isBlank() || name.length() > InputRange.LONGEST_NAME) {
      String is = name.isBlank() ? "is blank" : "has " + name.length() + " characters";
      throw new InvalidInputException(
          field, is + ", but must be a name of at most " + InputRange.LONGEST_NAME + " characters");
    }
  }

  static void twoSymbols(String symbol, String into) {
    name("symbol", symbol);
    name("into", into);
    if (symbol.equals(into)) {
      throw new InvalidInputException(
          "into", "is \"" + into + "\", but must be another symbol: send a split with a tick");
    }
  }

  static void otherActivity(String field, String id, String ownId) {
    name(field, id);
    if (id.equals(ownId)) {
      throw new InvalidInputException(
          field, "is \"" + id + "\", but must be the activityId of another activity");
    }
  }

  public static boolean isAmount(BigDecimal value) {
    return value.abs().compareTo(LARGEST_AMOUNT) <= 0;
  }

  static BigDecimal amount(String field, BigDecimal value) {
    require(isAmount(value), field, value, "between -1e18 and 1e18");
    BigDecimal plain = value.stripTrailingZeros();
    require(plain.scale() <= MAX_DECIMALS, field, value, "of at most 40 decimal places");
    return plain;
  }

  static BigDecimal positive(String field, BigDecimal value) {
    require(value.signum() > 0, field, value, "above 0");
    return amount(field, value);
  }

  static BigDecimal nonNegative(String field, BigDecimal value) {
    require(value.signum() >= 0, field, value, "0 or more");
    return amount(field, value);
  }

  static void split(BigDecimal ratio) {
    boolean within = ratio.compareTo(SMALLEST_SPLIT) >= 0 && ratio.compareTo(LARGEST_SPLIT) <= 0;
    require(within, "split", ratio, "from 1e-6 to 1e6 (4 means that each share became 4)");
  }

  static void require(boolean holds, String field, BigDecimal value, String expected) {
    if (!holds) {
      throw new InvalidInputException(field, "is " + value + ", but must be " + expected);
    }
  }
}
