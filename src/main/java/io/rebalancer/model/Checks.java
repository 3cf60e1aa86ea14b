package io.rebalancer.model;

import io.rebalancer.model.internal.InputRange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Argument checks for the model. Each throws {@link InvalidInputException}, and lets null pass. */
final class Checks {

  private Checks() {}

  static void require(boolean holds, String field, double value, String expected) {
    if (!holds) {
      throw new InvalidInputException(field, "is " + format(value) + ", but must be " + expected);
    }
  }

  static void finite(String field, @Nullable Double value) {
    if (value != null) {
      require(
          Math.abs(value) <= InputRange.LARGEST_AMOUNT,
          field,
          value,
          "a number between -1e18 and 1e18");
    }
  }

  static void nonNegative(String field, @Nullable Double value) {
    if (value != null) {
      require(value >= 0, field, value, "0 or more");
      finite(field, value);
    }
  }

  static void positive(String field, @Nullable Double value) {
    if (value != null) {
      require(value > 0, field, value, "above 0");
      finite(field, value);
    }
  }

  static void fraction(String field, @Nullable Double value) {
    if (value == null || (value >= 0 && value <= 1)) {
      return;
    }
    String expected = "a fraction from 0 to 1 (0.05 is 5%)";
    if (value > 1 && value <= 100) {
      String fraction =
          BigDecimal.valueOf(value).movePointLeft(2).stripTrailingZeros().toPlainString();
      expected += ". If that is a percentage, write " + fraction;
    }
    require(false, field, value, expected);
  }

  static void name(String field, @Nullable String value) {
    if (value == null) {
      return;
    }
    if (value.isBlank()) {
      throw new InvalidInputException(field, "is blank, but must be a name");
    }
    if (value.length() > InputRange.LONGEST_NAME) {
      throw new InvalidInputException(
          field,
          "has " + value.length() + " characters, but the limit is " + InputRange.LONGEST_NAME);
    }
  }

  /** Four-digit years keep date arithmetic and the stored formats in range. */
  static void date(String field, @Nullable LocalDate value) {
    if (value != null && (value.getYear() < 1 || value.getYear() > 9999)) {
      throw new InvalidInputException(
          field, "is " + value + ", but must have a year of four digits");
    }
  }

  static void distinct(String field, List<String> symbols) {
    distinct(field, symbols, "symbol");
  }

  static void distinct(String field, List<String> names, String kind) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new InvalidInputException(
            field, "lists \"" + name + "\" twice, but may list each " + kind + " once");
      }
    }
  }

  /** An unmodifiable copy that keeps the iteration order, so that output is repeatable. */
  static <V> Map<String, V> orderedCopy(Map<String, V> map) {
    return map.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(map));
  }

  static String format(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }
}
