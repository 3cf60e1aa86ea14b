package io.rebalancer.web;

import io.rebalancer.json.Timestamps;
import io.rebalancer.record.query.PageRequest;
import io.rebalancer.record.query.RowKey;
import io.rebalancer.record.query.RowPage;
import io.rebalancer.record.query.TimeRange;
import io.rebalancer.web.http.Parameters;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The query parameters that the record's lists share. */
final class RecordParameters {
  private static final Pattern KEY = Pattern.compile("(-?\\d{1,18})\\.(\\d{1,18})");
  private static final int DATE_LENGTH = "2026-03-16".length();

  private RecordParameters() {}

  /** Both ends are included, and a date stands for its whole day in UTC. */
  static TimeRange range(Parameters query) {
    Instant from = time(query, "from", Duration.ZERO);
    Instant to = time(query, "to", Duration.ofDays(1).minusNanos(1));
    if (from != null && to != null && to.isBefore(from)) {
      throw query.invalid("to", "on or after from, " + query.text("from"));
    }
    // Rows have whole milliseconds, so a finer start rounds up.
    return new TimeRange(
        from == null ? null : from.plusNanos(999_999).toEpochMilli(),
        to == null ? null : to.toEpochMilli());
  }

  private static @Nullable Instant time(Parameters query, String name, Duration timeOfDate) {
    String text = query.text(name);
    if (text == null) {
      return null;
    }
    Instant time = Timestamps.parse(text);
    if (time == null) {
      throw query.invalid(
          name, "a date or a time, such as 2026-03-16 or 2026-03-16T14:30:00Z, with a + as %2B");
    }
    return text.length() == DATE_LENGTH ? time.plus(timeOfDate) : time;
  }

  /** It also takes the spelling of the list of investors. */
  static boolean newestFirst(Parameters query) {
    String order = query.choice("order", List.of("asc", "desc", "ascending", "descending"));
    return order != null && order.startsWith("desc");
  }

  static PageRequest request(Parameters query) {
    return new PageRequest(newestFirst(query), after(query), Page.limit(query));
  }

  private static @Nullable RowKey after(Parameters query) {
    Matcher key = Page.after(query, KEY);
    return key == null
        ? null
        : new RowKey(Long.parseLong(key.group(1)), Long.parseLong(key.group(2)));
  }

  /** The page as the API shows it, with the URL that {@link #request} reads the next one from. */
  static <T, R> Page<R> page(Parameters query, RowPage.Counted<T> found, Function<T, R> item) {
    RowKey next = found.page().next();
    return new Page<>(
        found.page().rows().stream().map(item).toList(),
        found.total(),
        next == null ? null : query.urlWith("after", next.time() + "." + next.id()));
  }
}
