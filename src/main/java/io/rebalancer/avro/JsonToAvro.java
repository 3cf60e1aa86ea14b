package io.rebalancer.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/**
 * Turns a document that the service wrote into Avro. It knows only what the {@link DocumentSchema}s
 * use: each union is null and one other type, each int a date, and each logical long a timestamp.
 */
final class JsonToAvro {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Encoder out;

  private JsonToAvro(Encoder out) {
    this.out = out;
  }

  static byte[] convert(Schema schema, int schemaId, byte[] json) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(json.length);
    bytes.writeBytes(WireFormat.header(schemaId));
    try {
      new JsonToAvro(EncoderFactory.get().directBinaryEncoder(bytes, null))
          .write(schema, JSON.readTree(json));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void write(Schema schema, JsonNode value) throws IOException {
    boolean absent = value.isNull() || value.isMissingNode();
    if (absent && !schema.isUnion()) {
      throw new IOException("The document lacks a required " + schema.getName());
    }
    switch (schema.getType()) {
      case UNION -> {
        out.writeIndex(absent ? 0 : 1);
        if (!absent) {
          write(schema.getTypes().get(1), value);
        }
      }
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          write(field.schema(), value.path(field.name()));
        }
      }
      case ARRAY -> items(schema.getElementType(), value);
      case MAP -> entries(schema.getValueType(), value);
      case ENUM -> out.writeEnum(schema.getEnumOrdinal(value.asText()));
      case STRING -> out.writeString(value.asText());
      case DOUBLE -> out.writeDouble(value.doubleValue());
      case BOOLEAN -> out.writeBoolean(value.booleanValue());
      case INT -> out.writeInt(epochDay(LocalDate.parse(value.asText())));
      case LONG ->
          out.writeLong(
              value.isTextual() ? Instant.parse(value.asText()).toEpochMilli() : value.longValue());
      default -> throw new IOException("No document has the type " + schema.getName());
    }
  }

  private void items(Schema type, JsonNode array) throws IOException {
    out.writeArrayStart();
    out.setItemCount(array.size());
    for (JsonNode item : array) {
      out.startItem();
      write(type, item);
    }
    out.writeArrayEnd();
  }

  private void entries(Schema type, JsonNode object) throws IOException {
    out.writeMapStart();
    out.setItemCount(object.size());
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      out.startItem();
      out.writeString(entry.getKey());
      write(type, entry.getValue());
    }
    out.writeMapEnd();
  }

  /**
   * Avro's dates span five million years each way. A lot's date beyond that must not stop a book.
   */
  private static int epochDay(LocalDate date) {
    return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, date.toEpochDay()));
  }
}
