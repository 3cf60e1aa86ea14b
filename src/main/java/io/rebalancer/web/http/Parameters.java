package io.rebalancer.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.micronaut.http.HttpRequest;
import io.rebalancer.model.InvalidInputException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads a request's path id and query parameters. An empty query parameter counts as absent. */
public final class Parameters {
  /** The route template of an id. The default one does not match ids such as {@code a+b(1)}. */
  public static final String ID = "/{id:[^/]+}";

  private static final int ID_SEGMENT = 4;

  private final HttpRequest<?> request;

  /** Refuses any query parameter but the known ones, so that a misspelt filter is not ignored. */
  public Parameters(HttpRequest<?> request, String... known) {
    this.request = request;
    requireOnly(request, List.of(known));
  }

  /**
   * Refuses any query parameter. A write with an unsupported {@code ?dryRun}, say, must not go
   * through.
   */
  public static void requireNone(HttpRequest<?> request) {
    requireOnly(request, List.of());
  }

  private static void requireOnly(HttpRequest<?> request, List<String> known) {
    for (String name : request.getParameters().names()) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            name,
            "is not a parameter of this route, which takes "
                + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
      if (request.getParameters().getAll(name).size() > 1) {
        throw new InvalidInputException(name, "is given more than once, but takes one value");
      }
    }
  }

  /** The id in {@code /api/v1/collection/id}, for a route that takes no query. */
  public static String id(HttpRequest<?> request) {
    return new Parameters(request).id();
  }

  /** The id in {@code /api/v1/collection/id}. */
  public String id() {
    // The router would read a plus sign as a space.
    String segment = request.getPath().split("/", -1)[ID_SEGMENT];
    try {
      return URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "id", "is \"" + segment + "\", but a % in it must be sent as %25");
    }
  }

  public @Nullable String text(String name) {
    String value = request.getParameters().get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  public int number(String name, int fallback, int min, int max) {
    String value = text(name);
    if (value == null) {
      return fallback;
    }
    if (!value.matches("\\d{1,10}") || Long.parseLong(value) < min || Long.parseLong(value) > max) {
      throw invalid(name, "a whole number from " + min + " to " + max);
    }
    return Integer.parseInt(value);
  }

  /** A signed amount of money, or 0 if it is absent. */
  public double amount(String name) {
    String value = text(name);
    if (value != null && !value.matches("-?\\d{1,15}(\\.\\d{1,20})?")) {
      throw invalid(name, "an amount of at most 15 digits, such as 2500 or -99.95");
    }
    return value == null ? 0 : Double.parseDouble(value);
  }

  public @Nullable LocalDate date(String name) {
    String value = text(name);
    try {
      return value == null ? null : LocalDate.parse(value);
    } catch (DateTimeException e) {
      throw invalid(name, "a date, such as 2026-03-16");
    }
  }

  /** The option whose {@code toString} is the parameter. */
  public <T> @Nullable T choice(String name, List<T> options) {
    String value = text(name);
    if (value == null) {
      return null;
    }
    return options.stream()
        .filter(option -> value.equals(String.valueOf(option)))
        .findFirst()
        .orElseThrow(
            () ->
                invalid(
                    name,
                    "one of " + options.stream().map(String::valueOf).collect(joining(", "))));
  }

  /** This request's path and query, with one parameter set to another value. */
  public String urlWith(String name, String value) {
    Map<String, String> query = new TreeMap<>();
    request.getParameters().forEachValue(query::put);
    query.put(name, value);
    return query.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + URLEncoder.encode(entry.getValue(), UTF_8))
        .collect(joining("&", request.getPath() + "?", ""));
  }

  /** The error for a parameter that is not as expected. */
  public InvalidInputException invalid(String name, String expected) {
    return new InvalidInputException(name, "is \"" + text(name) + "\", but must be " + expected);
  }
}
