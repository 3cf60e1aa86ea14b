package io.rebalancer.stream;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe producer for records that are sent from outside the topology and its transactions.
 */
public final class TopicProducer implements AutoCloseable {
  /** The HTTP header, and the record header, that makes a repeated write count once. */
  public static final String IDEMPOTENCY_KEY = "Idempotency-Key";

  private final KafkaClients clients;
  private @Nullable Producer<byte[], byte[]> producer;
  private boolean closed;

  public TopicProducer(KafkaClients clients) {
    this.clients = clients;
  }

  /**
   * Sends a record. While the broker is down it blocks for up to five seconds.
   *
   * @return completes once Kafka has the record, or fails within about ten seconds
   */
  public CompletableFuture<Void> send(String topic, @Nullable String key, byte @Nullable [] value) {
    return send(topic, key, value, null);
  }

  /** Sends a record that counts once, however often it is sent with this idempotency key. */
  public CompletableFuture<Void> send(
      String topic,
      @Nullable String key,
      byte @Nullable [] value,
      @Nullable String idempotencyKey) {
    return send(topic, key, value, idempotencyKey, null);
  }

  /** Sends a record that names the user who made the write. */
  public CompletableFuture<Void> send(
      String topic,
      @Nullable String key,
      byte @Nullable [] value,
      @Nullable String idempotencyKey,
      @Nullable String user) {
    byte[] keyBytes = key == null ? null : key.getBytes(StandardCharsets.UTF_8);
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topic, null, keyBytes, value, UserHeader.of(user));
    if (idempotencyKey != null) {
      record.headers().add(IDEMPOTENCY_KEY, idempotencyKey.getBytes(StandardCharsets.UTF_8));
    }
    return send(record);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  CompletableFuture<Void> send(ProducerRecord<byte[], byte[]> record) {
    CompletableFuture<Void> outcome = new CompletableFuture<>();
    try {
      producer()
          .send(
              record,
              (metadata, failure) -> {
                if (failure == null) {
                  outcome.complete(null);
                } else {
                  outcome.completeExceptionally(failure);
                }
              });
    } catch (KafkaException | IllegalStateException e) {
      outcome.completeExceptionally(e);
    }
    return outcome;
  }

  /** Created on first use, since the constructor fails while the broker's name does not resolve. */
  private synchronized Producer<byte[], byte[]> producer() {
    if (closed) {
      throw new IllegalStateException("The service is stopping.");
    }
    if (producer == null) {
      Map<String, Object> properties = clients.producer();

      properties.putIfAbsent("max.block.ms", 5_000);
      if (!properties.containsKey("request.timeout.ms")) {
        properties.put("request.timeout.ms", 8_000);
        properties.putIfAbsent("delivery.timeout.ms", 10_000);
      }
      producer = new KafkaProducer<>(properties);
    }
    return producer;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (producer != null) {
      producer.close(Duration.ofSeconds(2));
    }
  }
}
