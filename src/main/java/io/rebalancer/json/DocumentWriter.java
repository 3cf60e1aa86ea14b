package io.rebalancer.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one document as a line of UTF-8. A field whose value is null is left out. */
final class DocumentWriter {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** A double holds every integer below this exactly, with a digit to spare. */
  private static final double MAX_EXACT_INTEGER = 1e15;

  /** Writes a value, or the fields of an object. */
  interface ValueWriter<T> {
    void write(DocumentWriter writer, T value) throws IOException;
  }

  private final JsonGenerator json;
  private final char[] digits = new char[24];

  private DocumentWriter(JsonGenerator json) {
    this.json = json;
  }

  static <T> byte[] document(T value, ValueWriter<T> fields) {
    ByteArrayBuilder bytes = new ByteArrayBuilder();
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      new DocumentWriter(json).object(value, fields);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  <T> void object(T value, ValueWriter<T> fields) throws IOException {
    json.writeStartObject();
    fields.write(this, value);
    json.writeEndObject();
  }

  <T> void object(String field, @Nullable T value, ValueWriter<T> fields) throws IOException {
    if (value != null) {
      json.writeFieldName(field);
      object(value, fields);
    }
  }

  <T> void objects(String field, List<T> values, ValueWriter<T> fields) throws IOException {
    list(field, values, (writer, value) -> object(value, fields));
  }

  void texts(String field, @Nullable List<String> texts) throws IOException {
    if (texts != null) {
      list(field, texts, (writer, text) -> json.writeString(text));
    }
  }

  void numbers(String field, Map<String, Double> numbers) throws IOException {
    json.writeObjectFieldStart(field);
    for (Map.Entry<String, Double> entry : numbers.entrySet()) {
      number(entry.getKey(), entry.getValue());
    }
    json.writeEndObject();
  }

  void numbers(String field, double[] numbers) throws IOException {
    json.writeFieldName(field);
    row(numbers);
  }

  void matrix(String field, List<double[]> rows) throws IOException {
    list(field, rows, DocumentWriter::row);
  }

  void text(String field, @Nullable String text) throws IOException {
    if (text != null) {
      json.writeStringField(field, text);
    }
  }

  void date(String field, @Nullable LocalDate date) throws IOException {
    text(field, date == null ? null : date.toString());
  }

  void flag(String field, boolean flag) throws IOException {
    json.writeBooleanField(field, flag);
  }

  void nullField(String field) throws IOException {
    json.writeNullField(field);
  }

  void whole(String field, long number) throws IOException {
    json.writeNumberField(field, number);
  }

  void decimal(String field, @Nullable BigDecimal number) throws IOException {
    if (number != null) {
      json.writeFieldName(field);
      json.writeNumber(number.toPlainString());
    }
  }

  /** Writes the shortest digits that read back as the same number. */
  void number(String field, double number) throws IOException {
    json.writeFieldName(field);
    number(number);
  }

  void number(String field, @Nullable Number number) throws IOException {
    if (number != null) {
      number(field, number.doubleValue());
    }
  }

  /** Rounds to {@code decimals} places, from 0 to 15, and writes no trailing zeros. */
  void rounded(String field, double number, int decimals) throws IOException {
    json.writeFieldName(field);
    int places = decimals;
    while (places >= 0 && !(Math.abs(number) * POWERS_OF_TEN[places] < MAX_EXACT_INTEGER)) {
      places--;
    }
    if (places < 0) {
      number(number);
    } else {
      fixedPoint(Math.round(number * POWERS_OF_TEN[places]), places);
    }
  }

  /** Writes the fields of a parsed object, with each number as it was written. */
  void parsedFields(Map<?, ?> fields) throws IOException {
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      json.writeFieldName(String.valueOf(field.getKey()));
      parsed(field.getValue());
    }
  }

  private void parsed(@Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> fields) {
      object(fields, DocumentWriter::parsedFields);
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        parsed(item);
      }
      json.writeEndArray();
    } else if (value instanceof double[] numbers) {
      row(numbers);
    } else if (value instanceof JsonTreeParser.Numeral numeral) {
      json.writeNumber(numeral.text());
    } else {
      json.writeObject(value);
    }
  }

  private <T> void list(String field, List<T> values, ValueWriter<T> item) throws IOException {
    json.writeArrayFieldStart(field);
    for (T value : values) {
      item.write(this, value);
    }
    json.writeEndArray();
  }

  private void row(double[] numbers) throws IOException {
    json.writeStartArray();
    for (double number : numbers) {
      number(number);
    }
    json.writeEndArray();
  }

  private void number(double number) throws IOException {
    double size = Math.abs(number);
    if (size < MAX_EXACT_INTEGER && number == Math.rint(number)) {
      json.writeNumber((long) number);
    } else if (size < 1e9 && Math.rint(number * 1e6) / 1e6 == number) {
      fixedPoint(Math.round(number * 1e6), 6);
    } else if (Double.isFinite(number)) {
      String text = NumberOutput.toString(number, true);
      boolean withoutExponent = size >= 1e-9 && size < 1e21 && text.indexOf('E') >= 0;
      json.writeNumber(
          withoutExponent ? new BigDecimal(text).stripTrailingZeros().toPlainString() : text);
    } else {
      throw new IllegalArgumentException("JSON cannot hold the number " + number);
    }
  }

  /** Writes units / 10^decimals. */
  private void fixedPoint(long units, int decimals) throws IOException {
    long rest = Math.abs(units);
    int start = digits.length;
    for (int place = 0; place < decimals; place++, rest /= 10) {
      if (start < digits.length || rest % 10 != 0) {
        digits[--start] = (char) ('0' + rest % 10);
      }
    }
    if (start < digits.length) {
      digits[--start] = '.';
    }
    do {
      digits[--start] = (char) ('0' + rest % 10);
      rest /= 10;
    } while (rest > 0);
    if (units < 0) {
      digits[--start] = '-';
    }
    json.writeNumber(digits, start, digits.length - start);
  }
}
