package io.rebalancer.stream;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.rebalancer.book.event.SourceRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes the values of the rejections topic, which stay small however large the input was. */
final class RejectionDocument {
  static final int EXCERPT_BYTES = 4096;

  private static final int ERROR_CHARS = 2_000;
  private static final JsonFactory JSON = new JsonFactory();

  private RejectionDocument() {}

  /** What is kept of an input record, so that a rejection can quote it. */
  static SourceRecord source(
      String topic,
      int partition,
      long offset,
      byte @Nullable [] key,
      byte @Nullable [] value,
      long timestamp) {
    return new SourceRecord(
        topic,
        partition,
        offset,
        excerpt(key),
        excerpt(value),
        value != null && value.length > EXCERPT_BYTES,
        timestamp);
  }

  /** The start of a key or value as text, cut between two characters. */
  static @Nullable String excerpt(byte @Nullable [] bytes) {
    if (bytes == null) {
      return null;
    }
    int end = Math.min(bytes.length, EXCERPT_BYTES);
    while (end < bytes.length && end > EXCERPT_BYTES - 3 && (bytes[end] & 0xC0) == 0x80) {
      end--;
    }
    return new String(bytes, 0, end, StandardCharsets.UTF_8);
  }

  static byte[] write(SourceRecord source, String error) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("topic", source.topic());
      json.writeNumberField("partition", source.partition());
      json.writeNumberField("offset", source.offset());
      json.writeStringField("key", source.key());
      json.writeStringField(
          "error", error.length() > ERROR_CHARS ? error.substring(0, ERROR_CHARS) + "…" : error);
      json.writeStringField("value", source.value());
      json.writeBooleanField("truncated", source.truncated());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
