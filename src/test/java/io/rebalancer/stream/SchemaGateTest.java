package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.testing.Apicurio;
import io.rebalancer.testing.AvroRecords;
import io.rebalancer.testing.RegistryProxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SchemaGateTest {
  private static final Topics TOPICS = Settings.load(Map.of()).topics();
  private static final TopicPartition ACTIVITY = new TopicPartition(TOPICS.activity(), 0);
  private static final TopicPartition PRICES = new TopicPartition("rebalancer.prices", 0);
  private static final TopicPartition EVENTS = new TopicPartition(TOPICS.events(), 0);
  private static final byte[] JSON = {'{', '}'};
  private static final byte[] UNKNOWN_ID = AvroRecords.frame(99_999, new byte[1]);

  private final Map<TopicPartition, Long> seeks = new HashMap<>();
  private RegistryProxy proxy;
  private WireCodec codec;
  private SchemaGate gate;

  @BeforeEach
  void connect() {
    proxy = new RegistryProxy(Apicurio.shared());
    codec =
        WireCodec.of(
            Settings.load(Map.of("schema-registry.url", proxy.url(), "output-format", "avro")));
    gate = new SchemaGate(codec, TOPICS);
  }

  @AfterEach
  void close() {
    if (codec != null) {
      codec.close();
      proxy.close();
    }
  }

  @Test
  void shouldLetNoOffsetBeCommittedPastARecordThatWaits() {
    proxy.failWith(503);

    ConsumerRecords<byte[], byte[]> admitted = poll(PRICES, 10, JSON, UNKNOWN_ID, JSON);

    assertThat(admitted).map(ConsumerRecord::offset).containsExactly(10L);
    assertThat(admitted.nextOffsets().get(PRICES).offset()).isEqualTo(11);
    assertThat(seeks).containsEntry(PRICES, 11L);
    assertThat(gate.waiting(Set.of(PRICES))).containsExactly(PRICES);
    assertThat(gate.waiting(Set.of())).as("once the partition has moved").isEmpty();
  }

  @Test
  void shouldAskAgainAboutAMissingIdForARecordThatCameAfterTheQuestion() {
    assertThat(poll(PRICES, 10, UNKNOWN_ID, UNKNOWN_ID)).isEmpty();
    awaitAnswer(PRICES);

    assertThat(poll(PRICES, 10, UNKNOWN_ID, UNKNOWN_ID, JSON, UNKNOWN_ID))
        .map(ConsumerRecord::offset)
        .containsExactly(10L, 11L, 12L);
    awaitAnswer(PRICES);
    assertThat(poll(PRICES, 13, UNKNOWN_ID)).hasSize(1);
    assertThat(proxy.calls()).hasSize(2);
  }

  @Test
  void shouldKeepEventsFromTheBooksUntilTheirOutputCanBeWritten() {
    proxy.failWith(503);
    codec.output().register();

    assertThat(poll(EVENTS, 0, JSON)).isEmpty();
    // A partition that moves away must not end the registration.
    assertThat(gate.waiting(Set.of())).isEmpty();
    assertThat(poll(EVENTS, 0, JSON)).isEmpty();
    proxy.recover();
    awaitAnswer(EVENTS);

    assertThat(poll(EVENTS, 0, JSON)).hasSize(1);
    assertThat(codec.output().writable()).isCompleted();
  }

  @Test
  void shouldClearABacklogOfActivityOnlyOnceAllOfItIsProcessed() {
    poll(PRICES, 10, UNKNOWN_ID);
    poll(ACTIVITY, 10, JSON, UNKNOWN_ID);
    assertThat(gate.backlogs()).containsOnlyKeys(ACTIVITY);
    ActivityBacklog backlog = gate.backlogs().get(ACTIVITY);
    awaitAnswer(ACTIVITY);

    poll(ACTIVITY, 11, UNKNOWN_ID, JSON);
    assertThat(backlog.isClearedAt(12)).as("while the partition may have more").isFalse();
    backlog.reachedEnd();
    poll(ACTIVITY, 13, JSON);

    assertThat(backlog.isClearedAt(11)).isFalse();
    assertThat(backlog.isClearedAt(12)).isTrue();
  }

  private void awaitAnswer(TopicPartition partition) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .pollInSameThread()
        .until(() -> gate.waiting(Set.of(partition)).isEmpty());
  }

  private ConsumerRecords<byte[], byte[]> poll(
      TopicPartition partition, long firstOffset, byte[]... values) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (byte[] value : values) {
      records.add(
          new ConsumerRecord<>(partition.topic(), 0, firstOffset + records.size(), null, value));
    }
    OffsetAndMetadata next = new OffsetAndMetadata(firstOffset + values.length);
    return gate.admit(
        new ConsumerRecords<>(Map.of(partition, records), Map.of(partition, next)), seeks::put);
  }
}
