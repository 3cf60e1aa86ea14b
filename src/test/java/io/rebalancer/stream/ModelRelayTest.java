package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.ModelDeletion;
import io.rebalancer.book.investor.ModelState;
import io.rebalancer.store.ModelView;
import io.rebalancer.testing.Toy;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The relay inside the topology, with one book and no broker. */
class ModelRelayTest {
  private static final String ALL_A = "{\"weights\": {\"A\": 1}}";
  private static final String ALL_B = "{\"weights\": {\"B\": 1}}";

  private final Topics topics = Settings.load().topics();
  private final MemoryModels models = new MemoryModels();
  private TopologyTestDriver driver;

  private void start(OptionalTopics optional) {
    RecordLimit limit = new RecordLimit(100_000);
    Settings settings = Settings.load();
    driver =
        new TopologyTestDriver(
            RebalancerTopology.build(
                topics,
                new TopicSetup.TopicLayout(1, limit, limit, limit, Map.of(), optional),
                BookSettings.repeatable(10_000),
                new Statistics(() -> 0),
                new DataLossHandler(settings, new TopicProducer(new KafkaClients(settings))),
                () -> models,
                WireCodec.of(settings)),
            Utils.mkProperties(Map.of("application.id", topics.applicationId())));
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void shouldLetTheNewestTimestampWinFromWhicheverPartition() {
    start(OptionalTopics.ALL);
    send(0, 0, 20, "m", ALL_A);
    send(1, 0, 10, "m", ALL_B);
    send(2, 0, 30, "m", null);
    send(1, 1, 25, "m", ALL_B);

    List<ModelState> accepted = accepted();

    assertThat(accepted).extracting(ModelState::timestamp).containsExactly(20L, 30L);
    assertThat(accepted.get(1).model()).isNull();
  }

  @Test
  void shouldCountEachRecordOnceWhenTheTopicIsReadAgain() {
    start(OptionalTopics.ALL);
    for (int reading = 0; reading < 2; reading++) {
      send(0, 0, 10, "m", ALL_A);
      send(0, 1, 5, "bad", "{");
      send(0, 2, ConsumerRecord.NO_TIMESTAMP, "undated", ALL_B);
    }

    assertThat(accepted()).extracting(ModelState::modelId).containsExactly("m", "undated");
    assertThat(rejections()).hasSize(1);
  }

  @Test
  void shouldReadATopicThatWasCreatedAgain() {
    start(OptionalTopics.ALL);
    send(0, 7, 10, "old", ALL_A);
    send(0, 0, 11, "new", ALL_A);

    assertThat(accepted()).extracting(ModelState::modelId).containsExactly("old", "new");
  }

  @Test
  void shouldKeepModelsInOrderWhileAnOlderInstanceMayRun() {
    start(OptionalTopics.ALL);
    models.held = true;
    send(0, 0, 10, "first", ALL_A);
    send(0, 1, 10, "second", ALL_A);
    assertThat(accepted()).isEmpty();

    models.held = false;

    assertThat(accepted()).extracting(ModelState::modelId).containsExactly("first", "second");
  }

  @Test
  void shouldCountAKeyedWriteOnceAndRejectAnotherUnderItsKey() {
    start(OptionalTopics.ALL);
    byte[] key = "write-1".getBytes(UTF_8);
    send(0, 0, 10, "m", ALL_A).headers().add(TopicProducer.IDEMPOTENCY_KEY, key);
    send(0, 1, 11, "m", ALL_B);
    send(0, 2, 12, "m", ALL_A).headers().add(TopicProducer.IDEMPOTENCY_KEY, key);
    send(0, 3, 13, "m", null).headers().add(TopicProducer.IDEMPOTENCY_KEY, key);

    assertThat(accepted()).extracting(ModelState::timestamp).containsExactly(10L, 11L);
    assertThat(rejections()).singleElement().asString().contains("a different document");
  }

  @Test
  void shouldRejectBadRecordsAndGoOn() {
    start(OptionalTopics.ALL);
    send(0, 0, 1, "m", "{\"weights\": {\"A\": 2}}");
    send(0, 1, 1, "m", "{\"modelId\": \"other\", \"weights\": {\"A\": 1}}");
    send(0, 2, 1, null, null);
    send(0, 3, System.currentTimeMillis() + Duration.ofDays(1).toMillis(), "m", ALL_A);
    send(0, 4, 1, null, "{\"modelId\": \"unkeyed\", \"weights\": {\"A\": 1}}");

    assertThat(accepted()).extracting(ModelState::modelId).containsExactly("unkeyed");
    assertThat(rejections())
        .satisfiesExactly(
            each -> assertThat(each).contains("rebalancer.models", "model.weights.A"),
            each -> assertThat(each).contains("model.modelId"),
            each -> assertThat(each).contains("the modelId to remove"),
            each -> assertThat(each).contains("an hour ahead"));
  }

  @Test
  void shouldRejectAModelThatAsksForOrdersWhenTheyAreOff() {
    start(new OptionalTopics(false, true, true));
    send(0, 0, 1, "m", "{\"terms\": {\"policy\": {\"orders\": \"AUTO\"}}}");

    assertThat(accepted()).isEmpty();
    assertThat(rejections())
        .singleElement()
        .asString()
        .contains("model.terms.policy.orders", "rebalancer.orders");
  }

  @Test
  void shouldRejectAFollowerWhenModelsAreOff() {
    start(new OptionalTopics(true, true, false));
    driver
        .createInputTopic(topics.subscriptions(), new StringSerializer(), new StringSerializer())
        .pipeInput("ann", Toy.subscription("ann").replaceFirst("\\{", "{\"modelId\": \"m\", "));

    assertThat(rejections())
        .singleElement()
        .asString()
        .contains("subscription.modelId", "models are off", "rebalancer.models");
  }

  @Test
  void shouldReadAndWriteVersionFiveEnvelopes() {
    start(OptionalTopics.ALL);
    String hex =
        "05 000e4d4f44454c5f44454c4554494f4e 000174 00000002 0000000000000003 0100016b 00 00 0000000000000004 00";
    byte[] written = HexFormat.of().parseHex(hex.replace(" ", ""));

    assertThat(Envelope.decode(written).event()).isEqualTo(new ModelDeletion("k", 4));
    assertThat(Envelope.decode(written).encode()).isEqualTo(written);
  }

  private ConsumerRecord<byte[], byte[]> send(
      int partition, long offset, long timestamp, String key, String value) {
    var record =
        new ConsumerRecord<>(
            topics.models(),
            partition,
            offset,
            timestamp,
            TimestampType.CREATE_TIME,
            0,
            0,
            key == null ? null : key.getBytes(UTF_8),
            value == null ? null : value.getBytes(UTF_8),
            new RecordHeaders(),
            Optional.empty());
    models.records.add(record);
    return record;
  }

  private List<ModelState> accepted() {
    return read(topics.quotes()).stream().map(each -> ModelView.decode(each.value)).toList();
  }

  private List<String> rejections() {
    return read(topics.rejections()).stream().map(each -> new String(each.value, UTF_8)).toList();
  }

  private List<KeyValue<String, byte[]>> read(String topic) {
    for (int i = 0; i < 10; i++) {
      driver.advanceWallClockTime(ModelRelay.PERIOD);
    }
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readKeyValuesToList();
  }
}
