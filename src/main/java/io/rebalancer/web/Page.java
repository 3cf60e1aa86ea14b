package io.rebalancer.web;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.web.http.Parameters;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param total the size of the whole list
 * @param next the URL of the next page, or null on the last
 */
record Page<T>(List<T> items, long total, @Nullable String next) {
  static final int DEFAULT_SIZE = 100;
  static final int LARGEST_SIZE = 1000;

  static <T> Page<T> whole(List<T> items) {
    return new Page<>(items, items.size(), null);
  }

  static int limit(Parameters query) {
    return query.number("limit", DEFAULT_SIZE, 1, LARGEST_SIZE);
  }

  /** The parts of the parameter {@code after}, or null on the first page. */
  static @Nullable Matcher after(Parameters query, Pattern form) {
    String text = query.text("after");
    if (text == null) {
      return null;
    }
    Matcher parts = form.matcher(text);
    if (!parts.matches()) {
      throw invalidAfter(query);
    }
    return parts;
  }

  static InvalidInputException invalidAfter(Parameters query) {
    return query.invalid("after", "as it is in the next of a page");
  }
}
