package io.rebalancer.bench.load;

import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A broker in a temporary folder, which outlives the instances of a service, and a producer. */
final class LoopbackKafka implements AutoCloseable {
  private final Path folder;
  private final EmbeddedBroker broker;
  private final Map<String, String> shared;
  private volatile KafkaProducer<byte[], byte[]> producer;
  private volatile @Nullable Exception sendFailure;

  /** The overrides apply to the broker and to every instance. */
  LoopbackKafka(Map<String, String> overrides) throws IOException {
    folder = Files.createTempDirectory("rebalancer-load");
    // With the default lag, a long run would keep an hour of allocations on disk.
    shared = new HashMap<>(Map.of("compaction-lag-seconds", "60"));
    shared.putAll(overrides);
    shared.putAll(Map.of("http.host", "127.0.0.1", "http.port", "0"));
    shared.putAll(Map.of("broker.host", "127.0.0.1", "broker.port", "0"));
    broker = new EmbeddedBroker(Settings.load(settingsOf("kafka")));
    broker.start();
    shared.put("kafka.bootstrap.servers", broker.address());
    producer = newProducer();
  }

  private KafkaProducer<byte[], byte[]> newProducer() {
    Map<String, Object> properties = clients().producer();
    properties.putAll(Map.of("batch.size", 128 << 10, "max.block.ms", 600_000));
    return new KafkaProducer<>(properties);
  }

  /** A producer keeps every buffer that it has used, which would count as the service's heap. */
  void releaseBuffers() {
    producer.close();
    producer = newProducer();
  }

  /** The settings of an instance. The same name gives the same data folder. */
  Map<String, String> settingsOf(String instance) {
    Map<String, String> settings = new HashMap<>(shared);
    settings.put("data-dir", folder.resolve(instance).toString());
    return settings;
  }

  Settings settings() {
    return Settings.load(settingsOf("client"));
  }

  KafkaClients clients() {
    return new KafkaClients(settings());
  }

  /** Blocks while the buffer is full. The record may wait for others until {@link #flush}. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  void send(String topic, @Nullable String key, byte[] value) {
    byte[] keyBytes = key == null ? null : key.getBytes(StandardCharsets.UTF_8);
    producer.send(
        new ProducerRecord<>(topic, keyBytes, value),
        (metadata, failure) -> {
          if (failure != null) {
            sendFailure = failure;
          }
        });
  }

  void flush() {
    producer.flush();
    if (sendFailure != null) {
      throw new IllegalStateException("A record could not be sent.", sendFailure);
    }
  }

  @Override
  public void close() throws IOException {
    try (broker) {
      producer.close();
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }
}
