package io.rebalancer.web;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.Selection;
import java.util.List;
import java.util.function.BiFunction;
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

  /** The page at the request's {@code offset}, given what selects rows by an offset and a limit. */
  static <T> Page<T> atOffset(Parameters query, BiFunction<Integer, Integer, Selection<T>> select) {
    int offset = query.number("offset", 0, 0, Integer.MAX_VALUE);
    Selection<T> page = select.apply(offset, limit(query));
    int end = offset + page.rows().size();
    String next = end < page.total() ? query.urlWith("offset", String.valueOf(end)) : null;
    return new Page<>(page.rows(), page.total(), next);
  }

  static boolean isDescending(Parameters query) {
    return "descending".equals(query.choice("order", List.of("ascending", "descending")));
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
