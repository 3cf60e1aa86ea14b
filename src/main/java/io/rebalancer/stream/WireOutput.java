package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.avro.DocumentSchema;
import io.rebalancer.avro.SchemaRegistry;
import io.rebalancer.avro.WireFormat;
import io.rebalancer.model.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Writes allocations and orders in the {@code output-format}, and reads them back in any format.
 *
 * <p>A header has the fingerprint of each Avro record's schema. So the service reads its own
 * records while the registry is down, and after {@code schema-registry.url} has been removed.
 */
public final class WireOutput {
  private static final String SCHEMA_HEADER = "Rebalancer-Schema";

  private final Map<String, String> documentsByTopic;
  private final @Nullable SchemaRegistry registry;
  private final boolean writesAvro;

  /** Loaded on first use, so that a service that sees only JSON never loads Avro. */
  private final Map<String, DocumentSchema> schemasByTopic = new ConcurrentHashMap<>();

  private final Map<String, CompletableFuture<Integer>> idsByTopic = new ConcurrentHashMap<>();
  private volatile CompletableFuture<Void> writable = CompletableFuture.completedFuture(null);

  WireOutput(Topics topics, @Nullable SchemaRegistry registry, boolean writesAvro) {
    documentsByTopic = Map.of(topics.allocations(), "allocation", topics.orders(), "order");
    this.registry = registry;
    this.writesAvro = writesAvro;
  }

  /** Asks for the schemas' ids in the background. To be called before any book runs. */
  void register() {
    if (writesAvro && registry != null) {
      for (String topic : documentsByTopic.keySet()) {
        idsByTopic.put(topic, registry.register(topic + "-value", schemaOf(topic)));
      }
      writable = CompletableFuture.allOf(idsByTopic.values().toArray(CompletableFuture<?>[]::new));
    }
  }

  /** Completes once allocations and orders can be written. Until then the books must not run. */
  CompletableFuture<Void> writable() {
    return writable;
  }

  /** The record as it is to be sent. One for another topic, or a tombstone, stays as it is. */
  ProducerRecord<byte[], byte[]> encode(ProducerRecord<byte[], byte[]> record) {
    CompletableFuture<Integer> id = idsByTopic.get(record.topic());
    if (id == null || record.value() == null) {
      return record;
    }
    if (!id.isDone()) {
      throw new IllegalStateException("A book has run before its schemas had ids.");
    }
    DocumentSchema schema = schemaOf(record.topic());
    return new ProducerRecord<>(
        record.topic(),
        record.partition(),
        record.timestamp(),
        record.key(),
        schema.toAvro(id.join(), record.value()),
        new RecordHeaders(record.headers().toArray())
            .add(SCHEMA_HEADER, schema.fingerprint().getBytes(UTF_8)));
  }

  /**
   * The JSON of an allocation or an order, or null for a tombstone. It blocks only for a schema
   * that this release lacks, until the registry answers.
   *
   * @throws InvalidInputException if the record cannot be read
   */
  public byte @Nullable [] json(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = record.value();
    if (!WireFormat.matches(value)) {
      return value;
    }
    DocumentSchema own = schemaOf(record.topic());
    Header header = record.headers().lastHeader(SCHEMA_HEADER);
    if (header != null && own.fingerprint().equals(new String(header.value(), UTF_8))) {
      return own.toJson(value);
    }
    if (registry == null) {
      throw new InvalidInputException("value", "has a schema that needs schema-registry.url");
    }
    int id = WireFormat.schemaId(value);
    if (!registry.has(id)) {
      await(registry.fetch(List.of(id)));
    }
    return registry.toJson(value);
  }

  private static void await(CompletableFuture<?> fetch) {
    try {
      fetch.get();
    } catch (InterruptedException e) {
      fetch.cancel(false);
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  private DocumentSchema schemaOf(String topic) {
    return schemasByTopic.computeIfAbsent(
        topic, same -> DocumentSchema.of(Objects.requireNonNull(documentsByTopic.get(topic))));
  }
}
