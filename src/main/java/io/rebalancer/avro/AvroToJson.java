package io.rebalancer.avro;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import io.rebalancer.json.DocumentBounds;
import io.rebalancer.model.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;
import org.apache.avro.Schema;

/**
 * Turns an Avro payload into the JSON document with the same field names, whatever its schema. The
 * JSON readers then validate it. Time and memory are bounded by the payload's size.
 */
final class AvroToJson {
  private static final JsonFactory JSON = new JsonFactory();

  /** A null takes no bytes, so a few bytes could claim an array of billions. */
  private static final int VALUES_PER_BYTE = 8;

  private static final int SPARE_VALUES = 2_000;

  /** About 300 digits. The time to print a decimal grows faster than its length. */
  private static final int MAX_DECIMAL_BYTES = 128;

  private static final int UUID_BYTES = 16;

  private final PayloadReader in;
  private final ByteArrayOutputStream bytes;
  private final JsonGenerator json;
  private long valuesLeft;

  private AvroToJson(byte[] framed, ByteArrayOutputStream bytes) throws IOException {
    this.bytes = bytes;
    in = new PayloadReader(framed, WireFormat.HEADER_BYTES);
    json = JSON.createGenerator(bytes);
    valuesLeft = SPARE_VALUES + (long) VALUES_PER_BYTE * framed.length;
  }

  /**
   * Converts a producer's value in the wire format.
   *
   * @throws InvalidInputException if the payload does not fit the schema, or is beyond a limit
   */
  static byte[] convert(Schema schema, byte[] framed) {
    return convert(schema, framed, new DocumentBuffer());
  }

  /** Converts a value that the service wrote, whatever its size. */
  static byte[] convertOwn(Schema schema, byte[] framed) {
    return convert(schema, framed, new ByteArrayOutputStream());
  }

  private static byte[] convert(Schema schema, byte[] framed, ByteArrayOutputStream bytes) {
    try {
      return new AvroToJson(framed, bytes).document(schema);
    } catch (InvalidInputException tooLarge) {
      throw tooLarge;
    } catch (IOException | RuntimeException e) {
      // Any other exception would recur at each retry, and so block the partition.
      throw new InvalidInputException(
          "value",
          "cannot be read as Avro of schema %d (%s): %s"
              .formatted(
                  WireFormat.schemaId(framed),
                  schema.getFullName(),
                  e instanceof EOFException ? "it ends too soon" : e.getMessage()));
    } catch (OutOfMemoryError e) {
      throw new InvalidInputException("", "The service has too little memory to read this record.");
    }
  }

  private byte[] document(Schema schema) throws IOException {
    value(branch(schema), 0);
    if (in.remaining() > 0) {
      throw new IOException(in.remaining() + " bytes follow its end");
    }
    json.close();
    return bytes.toByteArray();
  }

  /** Begins the next value, and returns its type: of a union, the branch that the payload takes. */
  private Schema branch(Schema schema) throws IOException {
    if (--valuesLeft < 0) {
      throw new IOException("it claims far more values than it has bytes");
    }
    return schema.isUnion()
        ? schema.getTypes().get(in.readIndex(schema.getTypes().size()))
        : schema;
  }

  private void value(Schema schema, int depth) throws IOException {
    if (depth > DocumentBounds.MAX_DEPTH) {
      throw new IOException(
          "it is nested deeper than the limit of " + DocumentBounds.MAX_DEPTH + " levels");
    }
    switch (schema.getType()) {
      case RECORD -> fields(schema, depth + 1);
      case MAP -> entries(schema.getValueType(), depth + 1);
      case ARRAY -> items(schema.getElementType(), depth + 1);
      case ENUM ->
          json.writeString(
              schema.getEnumSymbols().get(in.readIndex(schema.getEnumSymbols().size())));
      case STRING -> json.writeString(in.readString());
      case BYTES -> binary(schema, in.readBytes());
      case FIXED -> binary(schema, in.readFixed(schema.getFixedSize()));
      case INT -> integer(schema, in.readInt());
      case LONG -> integer(schema, in.readLong());
      // A float's own shortest digits: as a double, 12.3 would be 12.300000190734863.
      case FLOAT -> number(NumberOutput.toString(in.readFloat(), true));
      case DOUBLE -> number(NumberOutput.toString(in.readDouble(), true));
      case BOOLEAN -> json.writeBoolean(in.readBoolean());
      case NULL -> json.writeNull();
      case UNION -> throw new IOException("a union holds a union");
    }
  }

  /** A null in an optional field is left out, as the JSON documents do. */
  private void fields(Schema record, int depth) throws IOException {
    json.writeStartObject();
    for (Schema.Field field : record.getFields()) {
      Schema type = branch(field.schema());
      if (type.getType() != Schema.Type.NULL || !field.hasDefaultValue()) {
        json.writeFieldName(field.name());
        value(type, depth);
      }
    }
    json.writeEndObject();
  }

  private void entries(Schema type, int depth) throws IOException {
    json.writeStartObject();
    for (long left = in.readBlockSize(); left > 0; left = leftAfter(left)) {
      json.writeFieldName(in.readString());
      value(branch(type), depth);
    }
    json.writeEndObject();
  }

  private void items(Schema type, int depth) throws IOException {
    json.writeStartArray();
    for (long left = in.readBlockSize(); left > 0; left = leftAfter(left)) {
      value(branch(type), depth);
    }
    json.writeEndArray();
  }

  /** The items that are left in this block, or after its last one those of the next block. */
  private long leftAfter(long left) throws IOException {
    return left > 1 ? left - 1 : in.readBlockSize();
  }

  /** A local timestamp is in UTC, as one without an offset is in JSON. */
  private void integer(Schema schema, long value) throws IOException {
    switch (logicalType(schema)) {
      case "timestamp-millis", "local-timestamp-millis" -> instant(value, ChronoUnit.MILLIS);
      case "timestamp-micros", "local-timestamp-micros" -> instant(value, ChronoUnit.MICROS);
      case "timestamp-nanos", "local-timestamp-nanos" -> instant(value, ChronoUnit.NANOS);
      case "date" -> date(value);
      default -> json.writeNumber(value);
    }
  }

  private void instant(long sinceEpoch, ChronoUnit unit) throws IOException {
    json.writeString(Instant.EPOCH.plus(sinceEpoch, unit).toString());
  }

  private void date(long epochDay) throws IOException {
    if (epochDay != (int) epochDay) {
      throw new IOException("a date is day " + epochDay);
    }
    json.writeString(LocalDate.ofEpochDay(epochDay).toString());
  }

  private void binary(Schema schema, byte[] value) throws IOException {
    String logicalType = logicalType(schema);
    Object scale = Objects.requireNonNullElse(schema.getObjectProp("scale"), 0);
    if (logicalType.equals("decimal") && scale instanceof Integer places) {
      decimal(value, places);
    } else if (logicalType.equals("big-decimal")) {
      PayloadReader parts = new PayloadReader(value, 0);
      decimal(parts.readBytes(), parts.readInt());
    } else if (logicalType.equals("uuid") && value.length == UUID_BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(value);
      json.writeString(new UUID(halves.getLong(), halves.getLong()).toString());
    } else {
      // No reader takes an object for text or a number, so bytes never pass for a symbol or an id.
      json.writeStartObject();
      json.writeBinaryField("bytes", value);
      json.writeEndObject();
    }
  }

  private void decimal(byte[] unscaled, int scale) throws IOException {
    if (unscaled.length == 0 || unscaled.length > MAX_DECIMAL_BYTES) {
      throw new IOException("a decimal has " + unscaled.length + " bytes");
    }
    if (Math.abs((long) scale) > 3 * MAX_DECIMAL_BYTES) {
      throw new IOException("a decimal has a scale of " + scale);
    }
    json.writeNumber(
        new BigDecimal(new BigInteger(unscaled), scale).stripTrailingZeros().toPlainString());
  }

  /** Writes 100.0 as 100 and 1.0E-4 as 0.0001. The JSON readers refuse NaN by the field's name. */
  private void number(String digits) throws IOException {
    if (digits.indexOf('E') < 0) {
      json.writeNumber(digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits);
      return;
    }
    BigDecimal number = new BigDecimal(digits).stripTrailingZeros();
    double size = Math.abs(number.doubleValue());
    json.writeNumber(size >= 1e-9 && size < 1e21 ? number.toPlainString() : digits);
  }

  private static String logicalType(Schema schema) {
    return Objects.requireNonNullElse(schema.getProp("logicalType"), "");
  }

  /** Stops at the limit on a document, since names and escapes can make the JSON far larger. */
  private static final class DocumentBuffer extends ByteArrayOutputStream {
    @Override
    public synchronized void write(byte[] part, int start, int length) {
      if (size() + length > DocumentBounds.MAX_BYTES) {
        throw DocumentBounds.tooLarge("value, as JSON,");
      }
      super.write(part, start, length);
    }
  }
}
