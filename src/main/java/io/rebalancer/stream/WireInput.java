package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.avro.SchemaRegistry;
import io.rebalancer.avro.WireFormat;
import io.rebalancer.model.InvalidInputException;
import java.util.HexFormat;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Turns input records of the wire format into JSON, once {@link SchemaGate} has admitted them. */
final class WireInput {
  private final Topics topics;
  private final @Nullable SchemaRegistry registry;

  WireInput(Topics topics, @Nullable SchemaRegistry registry) {
    this.topics = topics;
    this.registry = registry;
  }

  boolean hasRegistry() {
    return registry != null;
  }

  boolean allowsWireFormat(String topic) {
    return topic.equals(topics.prices()) || topic.equals(topics.activity());
  }

  /**
   * The record as a producer of plain JSON would have sent it.
   *
   * @throws InvalidInputException if it is in the wire format, and cannot be read
   */
  Record<byte[], byte[]> asJson(String topic, Record<byte[], byte[]> record) {
    if (!WireFormat.matches(record.value())) {
      return withPlainKey(record);
    }
    if (!allowsWireFormat(topic)) {
      throw new InvalidInputException(
          "value",
          "is in a schema registry's wire format, but must be plain JSON: only prices and activity may use schema-registry.url");
    }
    if (registry == null) {
      throw new InvalidInputException(
          "value",
          "is in a schema registry's wire format, with schema id %d, but schema-registry.url is not set"
              .formatted(WireFormat.schemaId(record.value())));
    }
    return withPlainKey(record).withValue(registry.toJson(record.value()));
  }

  /** For a rejection: the start of the value, with each byte that is not printable as \xNN. */
  static Record<byte[], byte[]> printable(Record<byte[], byte[]> record) {
    byte[] value = record.value();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < value.length && text.length() <= RejectionDocument.EXCERPT_BYTES; i++) {
      if (value[i] >= ' ' && value[i] <= '~' && value[i] != '\\') {
        text.append((char) value[i]);
      } else {
        text.append("\\x").append(HexFormat.of().toHexDigits(value[i]));
      }
    }
    return withPlainKey(record).withValue(text.toString().getBytes(UTF_8));
  }

  /**
   * A tombstone's key says what to remove, so it is never guessed at. Any other key only labels a
   * rejection and scopes an idempotency key, which is no reason to wait for its schema.
   */
  private static Record<byte[], byte[]> withPlainKey(Record<byte[], byte[]> record) {
    byte[] text = record.value() == null ? null : WireFormat.stringIn(record.key());
    return text == null ? record : record.withKey(text);
  }
}
