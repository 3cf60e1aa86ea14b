package io.rebalancer.json;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parts of error messages: quotes of the user's input, and spelling suggestions. */
final class ErrorText {
  private static final int MAX_QUOTE_LENGTH = 120;

  /** The start of a {@link #percentageHint}. */
  static final String PERCENTAGE_HINT = ". It is a fraction, so write ";

  private static final Pattern PERCENTAGE =
      Pattern.compile("\\h*([-+]?(?:\\d{1,9}|\\d{0,9}[.,]\\d{1,20}))\\h*%\\h*");

  private ErrorText() {}

  /** The sentence that turns text such as "5%" into a fraction, or null for any other text. */
  static @Nullable String percentageHint(String text) {
    Matcher percentage = PERCENTAGE.matcher(text);
    if (!percentage.matches()) {
      return null;
    }
    BigDecimal number = new BigDecimal(percentage.group(1).replace(',', '.'));
    return PERCENTAGE_HINT + number.movePointLeft(2).stripTrailingZeros().toPlainString();
  }

  static String shortened(String text) {
    return text.length() <= MAX_QUOTE_LENGTH ? text : text.substring(0, MAX_QUOTE_LENGTH) + "...";
  }

  static String describe(@Nullable Object value) {
    if (value instanceof String text) {
      return '"' + shortened(text) + '"';
    }
    if (value instanceof JsonTreeParser.Numeral numeral) {
      return shortened(numeral.text());
    }
    if (value instanceof Map) {
      return "an object";
    }
    return value instanceof List || value instanceof double[] ? "a list" : String.valueOf(value);
  }

  /** Suggests the closest known name, or lists them all if none is close. */
  static String suggestion(String given, List<String> known) {
    String nearest = Spelling.nearest(given, known);
    return nearest == null
        ? "Known here: " + String.join(", ", known)
        : "Did you mean \"" + nearest + "\"?";
  }
}
