package io.rebalancer.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** A user's program: it produces inputs, and keeps every committed allocation and rejection. */
public final class Client implements AutoCloseable {
  public static final ObjectMapper JSON = new ObjectMapper();

  public final Topics topics;

  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<Future<?>> sent = new ArrayList<>();
  private final Map<String, List<JsonNode>> allocations = new HashMap<>();
  private final List<JsonNode> rejections = new ArrayList<>();

  Client(String broker) {
    this(Settings.load(Map.of("kafka.bootstrap.servers", broker)));
  }

  /** The producer tries for as long as a test may last, so it loses nothing to a dead broker. */
  public Client(Settings settings) {
    topics = settings.topics();
    KafkaClients clients = new KafkaClients(settings);
    Map<String, Object> producing = clients.producer();
    producing.put("delivery.timeout.ms", Integer.MAX_VALUE);
    producing.put("max.block.ms", Program.PATIENCE.toMillis());
    producer = new KafkaProducer<>(producing);
    consumer = new KafkaConsumer<>(clients.consumer());
    consumer.assign(
        Stream.of(topics.allocations(), topics.rejections())
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
  }

  public synchronized void send(String topic, String key, String value) {
    sent.add(producer.send(new ProducerRecord<>(topic, bytes(key), bytes(value))));
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  /** Fails unless the broker has taken all that was sent. */
  public synchronized void flush() throws Exception {
    for (Future<?> outcome : sent) {
      outcome.get();
    }
    sent.clear();
  }

  /** Waits until the investor's newest allocation is as wanted. */
  JsonNode await(String investorId, Predicate<JsonNode> wanted) {
    readUntil(() -> wanted.test(newest(investorId)), () -> investorId + ": " + newest(investorId));
    return newest(investorId);
  }

  /** Waits for an answer at the prices of this time, or of a later one. */
  JsonNode awaitAnswer(String investorId, Instant time) {
    return await(investorId, allocation -> answers(allocation, time));
  }

  static boolean answers(JsonNode allocation, Instant time) {
    return allocation.has("asOf") && !Instant.parse(allocation.get("asOf").asText()).isBefore(time);
  }

  JsonNode awaitRejection(String key) {
    Predicate<JsonNode> wanted = rejection -> rejection.get("key").asText().equals(key);
    readUntil(() -> rejections.stream().anyMatch(wanted), () -> "a rejection of " + key);
    return rejections.stream().filter(wanted).findFirst().orElseThrow();
  }

  JsonNode awaitError(String text) {
    Predicate<JsonNode> wanted = rejection -> rejection.get("error").asText().contains(text);
    readUntil(() -> rejections.stream().anyMatch(wanted), () -> "an error with " + text);
    return rejections.stream().filter(wanted).findFirst().orElseThrow();
  }

  List<JsonNode> rejections() {
    return rejections;
  }

  /** The investor's allocations that have been read, in order. A JSON null is an unsubscribe. */
  List<JsonNode> allocations(String investorId) {
    return allocations.getOrDefault(investorId, List.of());
  }

  /** Reads every allocation and rejection that has been committed by now. */
  void readToEnd() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), Program.PATIENCE);
    readUntil(
        () -> ends.keySet().stream().allMatch(each -> consumer.position(each) >= ends.get(each)),
        () -> "the offsets " + ends);
  }

  private JsonNode newest(String investorId) {
    List<JsonNode> all = allocations.getOrDefault(investorId, List.of(MissingNode.getInstance()));
    return all.get(all.size() - 1);
  }

  void assertSequencesHaveNoGapOrRepeat() {
    assertThat(allocations).isNotEmpty();
    allocations.forEach(
        (investorId, all) ->
            assertThat(all.stream().mapToLong(each -> each.get("sequence").asLong()).toArray())
                .as(investorId)
                .isEqualTo(LongStream.rangeClosed(1, all.size()).toArray()));
  }

  private void readUntil(BooleanSupplier done, Supplier<String> awaited) {
    Instant deadline = Instant.now().plus(Program.PATIENCE);
    while (!done.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        throw new AssertionError("Still waiting for " + awaited.get() + ", after " + rejections);
      }
      for (var record : consumer.poll(Duration.ofMillis(100))) {
        JsonNode value = parse(record.value() == null ? "null" : new String(record.value(), UTF_8));
        if (record.topic().equals(topics.rejections())) {
          rejections.add(value);
        } else {
          allocations
              .computeIfAbsent(new String(record.key(), UTF_8), id -> new ArrayList<>())
              .add(value);
        }
      }
    }
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    consumer.close();
  }
}
