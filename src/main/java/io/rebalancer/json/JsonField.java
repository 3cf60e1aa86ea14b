package io.rebalancer.json;

import io.rebalancer.json.JsonTreeParser.Numeral;
import io.rebalancer.model.InvalidInputException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a parsed document, together with its path, such as {@code
 * subscription.limits.maxWeight}. Every error names that path. The value may be absent, and a JSON
 * null counts as absent.
 */
final class JsonField {
  /** Keeps a number such as 1e-999999999 from costing memory in decimal arithmetic. */
  private static final int MAX_DECIMALS = 60;

  private final @Nullable JsonField parent;
  private final @Nullable String name;
  private final int index;
  private final @Nullable Object value;

  private JsonField(
      @Nullable JsonField parent, @Nullable String name, int index, @Nullable Object value) {
    this.parent = parent;
    this.name = name;
    this.index = index;
    this.value = value;
  }

  static JsonField parse(String document, byte[] bytes) {
    return parse(document, bytes, bytes.length, 1);
  }

  static JsonField parse(String document, byte[] bytes, int length, long firstLine) {
    return new JsonField(
        null, document, 0, JsonTreeParser.read(document, bytes, length, firstLine));
  }

  static JsonField parseStored(String document, byte[] bytes) {
    return new JsonField(null, document, 0, JsonTreeParser.readStored(document, bytes));
  }

  /** Another object at the same path. */
  JsonField withFields(Map<String, Object> fields) {
    return new JsonField(parent, name, index, fields);
  }

  /** A new map of the parsed values of this object, without those that are null. */
  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    object()
        .forEach(
            (key, member) -> {
              if (member != null) {
                fields.put(key, member);
              }
            });
    return fields;
  }

  /** A field of this object. It may be absent, in which case reading its value throws. */
  JsonField get(String field) {
    return new JsonField(this, field, 0, object().get(field));
  }

  /** A field that is a document of its own, so that error paths start at its name. */
  JsonField document(String field) {
    return new JsonField(null, field, 0, object().get(field));
  }

  boolean has(String field) {
    return object().get(field) != null;
  }

  /** Reads an optional field, and returns null if it is absent. */
  <T> @Nullable T find(String field, Function<JsonField, T> reader) {
    return has(field) ? reader.apply(get(field)) : null;
  }

  /** Reads a field that has a default. */
  <T> T get(String field, Function<JsonField, T> reader, T defaultValue) {
    return has(field) ? reader.apply(get(field)) : defaultValue;
  }

  /** Throws if this object has a field that is not one of these. */
  void allowOnly(String... fields) {
    List<String> known = Arrays.asList(fields);
    for (String field : object().keySet()) {
      if (!known.contains(field)) {
        throw get(field).invalid("is not a known field. " + ErrorText.suggestion(field, known));
      }
    }
  }

  /** Reads every field of an object, in order. */
  <T> Map<String, T> members(Function<JsonField, T> reader) {
    Map<String, T> members = new LinkedHashMap<>();
    object()
        .forEach(
            (key, member) -> members.put(key, reader.apply(new JsonField(this, key, 0, member))));
    return members;
  }

  <T> List<T> items(Function<JsonField, T> reader) {
    List<T> items = new ArrayList<>();
    if (value instanceof double[] numbers) {
      for (double number : numbers) {
        items.add(reader.apply(new JsonField(this, null, items.size(), number)));
      }
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        items.add(reader.apply(new JsonField(this, null, items.size(), item)));
      }
    } else {
      throw mustBe("a list");
    }
    return items;
  }

  double[] numbers() {
    return value instanceof double[] numbers
        ? numbers
        : items(JsonField::number).stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Whether the value is null, 0, empty, or 0 in quotes. */
  boolean isNothing() {
    return value == null
        || (value instanceof Numeral numeral && numeral.value() == 0)
        || (value instanceof String text && text.matches("0*(\\.0*)?"))
        || (value instanceof double[] numbers && numbers.length == 0)
        || (value instanceof List<?> list && list.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty());
  }

  boolean isText() {
    return value instanceof String;
  }

  /**
   * Returns true if the value is text that passes the test. Unlike {@link #text}, it never throws.
   */
  boolean isText(Predicate<String> test) {
    return value instanceof String text && test.test(text);
  }

  String text() {
    if (!(value instanceof String text)) {
      throw mustBe("text in quotes");
    }
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      if (Character.getType(text.codePointAt(i)) == Character.SURROGATE) {
        throw invalid("holds half of a surrogate pair, but must be valid Unicode");
      }
    }
    return text;
  }

  double number() {
    double number =
        value instanceof Numeral numeral
            ? numeral.value()
            : value instanceof Double listed ? listed : Double.NaN;
    if (!Double.isFinite(number)) {
      throw mustBe(isText() ? "a number, without quotes" : "a finite number");
    }
    return number + 0.0; // Turns -0 into 0.
  }

  /** A number for which people may type a percentage. The error for "5%" says to write 0.05. */
  double fraction() {
    String hint = value instanceof String text ? ErrorText.percentageHint(text) : null;
    if (hint != null) {
      throw mustBe("a number, without quotes" + hint);
    }
    return number();
  }

  /** The number exactly as it was written. */
  BigDecimal decimal() {
    double number = number();
    if (number == 0 || !(value instanceof Numeral numeral)) {
      return BigDecimal.valueOf(number);
    }
    BigDecimal exact = new BigDecimal(numeral.text());
    if (exact.scale() > MAX_DECIMALS) {
      throw mustBe("a number of at most " + MAX_DECIMALS + " decimals");
    }
    return exact;
  }

  long whole() {
    double number = number();
    if (number != Math.rint(number)) {
      throw mustBe("a whole number");
    }
    return (long) number;
  }

  boolean flag() {
    if (value instanceof Boolean flag) {
      return flag;
    }
    throw mustBe("true or false");
  }

  /** The error also lists the other names, which the caller has dealt with. */
  <E extends Enum<E>> E choice(Class<E> type, String... others) {
    E[] choices = type.getEnumConstants();
    for (E choice : choices) {
      if (choice.name().equals(value)) {
        return choice;
      }
    }
    throw mustBe(
        "one of "
            + String.join(
                ", ",
                Stream.concat(Arrays.stream(choices).map(Enum::name), Stream.of(others)).toList()));
  }

  LocalDate date() {
    try {
      if (value instanceof String text) {
        return LocalDate.parse(text);
      }
    } catch (DateTimeException e) {
      // The error below says what is expected.
    }
    throw mustBe("a date, such as 2026-03-16");
  }

  Instant instant() {
    Instant instant =
        value instanceof Numeral numeral
            ? Timestamps.ofMillis(numeral.value())
            : value instanceof String text ? Timestamps.parse(text) : null;
    if (instant == null) {
      throw mustBe("ISO 8601, such as 2026-03-02T09:30:00Z, or epoch milliseconds");
    }
    return instant;
  }

  /**
   * Runs a constructor of the model, and puts this path in front of any error that it throws. Read
   * the constructor's arguments beforehand, because their errors already have a full path.
   */
  <T> T build(Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (InvalidInputException e) {
      throw e.within(path());
    }
  }

  /** Runs a check of the model, as {@link #build} runs a constructor. */
  void check(Runnable check) {
    build(
        () -> {
          check.run();
          return this;
        });
  }

  /** An error of the form "path is value, but must be expected". */
  InvalidInputException mustBe(String expected) {
    boolean missing = value == null && name != null;
    return invalid(
        "is " + (missing ? "missing" : ErrorText.describe(value)) + ", but must be " + expected);
  }

  /** An error whose message is this path followed by the reason. */
  InvalidInputException invalid(String reason) {
    return new InvalidInputException(path(), reason);
  }

  private String path() {
    String step = name == null ? "[" + index + "]" : ErrorText.shortened(name);
    return parent == null ? step : parent.path() + (name == null ? "" : ".") + step;
  }

  @SuppressWarnings("unchecked") // JsonTreeParser makes no other kind of map.
  private Map<String, @Nullable Object> object() {
    if (value instanceof Map) {
      return (Map<String, @Nullable Object>) value;
    }
    throw mustBe("an object");
  }
}
