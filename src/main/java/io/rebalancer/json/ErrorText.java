package io.rebalancer.json;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parts of error messages: quotes of the user's input, and spelling suggestions. */
final class ErrorText {
  private static final int MAX_QUOTE_LENGTH = 120;

  private ErrorText() {}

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
