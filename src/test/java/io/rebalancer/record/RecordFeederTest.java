package io.rebalancer.record;

import static io.rebalancer.record.Entries.allRows;
import static io.rebalancer.record.Entries.decision;
import static io.rebalancer.record.Entries.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.rebalancer.record.RecordStatus.RecordState;
import io.rebalancer.store.RecordEntry.RecordedGap;
import io.rebalancer.store.RecordEntryCodec;
import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.TopicAdmin;
import io.rebalancer.testing.Postgres;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Feeds real databases from a real broker. */
class RecordFeederTest {
  private static final Logger LOG = (Logger) LoggerFactory.getLogger(RecordFeeder.class);
  private static final String ORDER_IDS = "SELECT order_id FROM orders ORDER BY id";

  private static EmbeddedBroker broker;
  private static KafkaClients clients;
  private static Admin admin;

  @TempDir Path folder;
  private final String topic = "record-" + UUID.randomUUID();
  private final TopicPartition partition = new TopicPartition(topic, 0);
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();

  /** A feeder with its database, which runs only while a test waits for it. */
  private final class Instance implements AutoCloseable {
    final RecordDatabase database;
    final RecordFeeder feeder;

    Instance(Settings settings) {
      this(settings, topic);
    }

    Instance(Settings settings, String from) {
      database = new RecordDatabase(settings);
      feeder = new RecordFeeder(new RecordTopic(clients, from), database);
    }

    void runUntil(Callable<Boolean> done) {
      await()
          .atMost(Duration.ofMinutes(2))
          .pollInterval(Duration.ofMillis(5))
          .until(
              () -> {
                feeder.step();
                return done.call();
              });
    }

    void runUntil(RecordState state) {
      runUntil(() -> feeder.status().state() == state);
    }

    void runUntilItHas(String... orderIds) {
      runUntil(
          () ->
              feeder.status().reason() == null
                  && rows(database, ORDER_IDS).equals(List.of(orderIds)));
    }

    @Override
    public void close() {
      feeder.close();
    }
  }

  @BeforeAll
  static void startBroker(@TempDir Path data) {
    Settings settings = Settings.load(Map.of("data-dir", data.toString(), "broker.port", "0"));
    broker = new EmbeddedBroker(settings);
    broker.start();
    clients = new KafkaClients(settings.with("kafka.bootstrap.servers", broker.address()));
    admin = clients.admin();
  }

  @AfterAll
  static void stopBroker() {
    admin.close();
    broker.close();
  }

  @BeforeEach
  void listen() throws Exception {
    log.start();
    LOG.setLevel(Level.WARN);
    LOG.addAppender(log);
    create(topic);
  }

  @AfterEach
  void stopListening() {
    LOG.detachAppender(log);
    LOG.setLevel(null);
  }

  @Test
  void shouldFillANewDatabaseWithWhatWasCommittedBeforeItServesIt() {
    String[] many = IntStream.range(0, 1_200).mapToObj(i -> "o" + i).toArray(String[]::new);
    send(false, "aborted");
    send(true, many);
    Settings shared = TestDatabase.POSTGRESQL.create(folder);

    try (Instance embedded = new Instance(TestDatabase.H2.create(folder));
        Instance one = new Instance(shared);
        Instance other = new Instance(shared)) {
      embedded.runUntil(RecordState.SERVING);
      assertThat(rows(embedded.database, ORDER_IDS)).containsExactly(many);
      CompletableFuture<?> beside =
          CompletableFuture.runAsync(
              () -> other.runUntil(RecordState.SERVING), work -> new Thread(work).start());
      one.runUntil(RecordState.SERVING);
      beside.join();

      assertThat(allRows(one.database)).isEqualTo(allRows(embedded.database));
      one.runUntil(() -> one.feeder.lagRecords() == 0 && one.feeder.lagSeconds() == 0);
      assertThat(warnings()).isEmpty();
    }
  }

  /** Each attempt on a dead server takes the pool's timeout, so this makes only a few. */
  @Test
  void shouldWarnOnceShowTheLagAndCatchUpWhenTheDatabaseIsDown() {
    try (Postgres server = Postgres.start();
        Instance instance = new Instance(Settings.load(server.newDatabase()))) {
      send(true, "o1");
      instance.runUntilItHas("o1");

      server.kill();
      instance.runUntil(RecordState.UNAVAILABLE);
      send(true, "o2");
      instance.runUntil(() -> instance.feeder.lagRecords() > 0 && instance.feeder.lagSeconds() > 0);
      server.restart();

      instance.runUntilItHas("o1", "o2");
      assertThat(warnings()).singleElement().asString().contains("Trading goes on");
    }
  }

  @Test
  void shouldServeARecordThatLacksDeletedEntriesOnlyOnceThatIsAccepted() throws Exception {
    send(true, "o1", "o2", "o3");
    admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(2))).all().get();
    Settings settings = TestDatabase.H2.create(folder);

    try (Instance instance = new Instance(settings)) {
      instance.runUntil(RecordState.INCOMPLETE);
      assertThat(instance.feeder.status().reason())
          .contains("Offsets 0 to 1", "database.accepted-gaps=1");
    }
    try (Instance instance = new Instance(settings.with("database.accepted-gaps", "1"))) {
      instance.runUntilItHas("o3");
    }

    assertThat(warnings()).singleElement().asString().contains("The record is incomplete");
  }

  @Test
  void shouldReadAReplacedTopicFromItsStartAndNoteTheGap() throws Exception {
    Settings settings = TestDatabase.H2.create(folder).with("database.accepted-gaps", "1");
    try (Instance instance = new Instance(settings)) {
      send(true, "o1", "o2");
      instance.runUntilItHas("o1", "o2");

      admin.deleteTopics(List.of(topic)).all().get();
      create(topic);
      send(true, "o3", "o2", "o4", "o5", "o6");

      instance.runUntil(() -> rows(instance.database, ORDER_IDS).size() == 6);
      assertThat(rows(instance.database, "SELECT description FROM feed_gaps"))
          .singleElement()
          .asString()
          .contains("was replaced");
    }
  }

  @Test
  void shouldNoteAGapWhenTheTopicEndsBeforeThePosition() {
    try (Instance instance = new Instance(TestDatabase.H2.create(folder))) {
      send(true, "o1");
      instance.runUntilItHas("o1");
      FeedStore store = new FeedStore(instance.database);
      FeedPosition position = store.progress().position();

      store.jump(position, position.at(50), null);
      send(true, "o2");

      instance.runUntil(() -> rows(instance.database, ORDER_IDS).equals(List.of("o1", "o2")));
      assertThat(instance.feeder.status().reason()).contains("has lost its end");
    }
  }

  /** A test cannot truncate a topic, so the database is given what the topic would have lost. */
  @Test
  void shouldNoteAGapWhenATruncatedTopicHasGrownPastThePosition() {
    Settings settings = TestDatabase.H2.create(folder);
    send(true, "o1");
    try (Instance before = new Instance(settings)) {
      before.runUntilItHas("o1");
    }
    try (Instance restarted = new Instance(settings)) {
      restarted.runUntil(RecordState.SERVING);
      FeedStore store = new FeedStore(restarted.database);
      FeedPosition end = store.progress().position();
      byte[] lost = RecordEntryCodec.encode(decision("ann", 1, "lost"));
      store.append(end, end.offset() + 1, List.of(new FeedStore.TopicValue(end.offset(), lost)));
    }
    send(true, "o2", "o3");

    try (Instance after = new Instance(settings)) {
      after.runUntil(() -> rows(after.database, ORDER_IDS).contains("o3"));
      assertThat(rows(after.database, ORDER_IDS)).containsExactly("o1", "lost", "o2", "o3");
      assertThat(after.feeder.gaps()).isOne();
      assertThat(after.feeder.status().reason()).contains("has lost its end");
    }
  }

  @Test
  void shouldStopServingWithTheBatchThatHasAGap() {
    try (Instance instance = new Instance(TestDatabase.H2.create(folder));
        KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(clients.producer())) {
      instance.runUntil(RecordState.SERVING);

      var unused =
          producer.send(
              new ProducerRecord<>(topic, RecordEntryCodec.encode(new RecordedGap("It is lost."))));

      instance.runUntil(() -> instance.feeder.hasReached(1));
      assertThat(instance.feeder.status().reason()).contains("incomplete. It is lost.");
    }
  }

  @Test
  void shouldRefuseTheDatabaseOfAnotherService() throws Exception {
    Settings settings = TestDatabase.H2.create(folder);
    try (Instance first = new Instance(settings)) {
      first.runUntil(RecordState.SERVING);
    }
    create("other");

    try (Instance second = new Instance(settings, "other")) {
      second.runUntil(RecordState.UNAVAILABLE);
      assertThat(second.feeder.status().reason()).contains("is fed from " + topic);
    }
  }

  private static void create(String name) throws Exception {
    admin.createTopics(List.of(new NewTopic(name, 1, (short) 1))).all().get();
  }

  /** One decision for each id, all in one transaction. */
  private void send(boolean commit, String... orderIds) {
    Map<String, Object> properties = clients.producer();
    properties.put("transactional.id", UUID.randomUUID().toString());
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties)) {
      producer.initTransactions();
      producer.beginTransaction();
      for (String id : orderIds) {
        var unused =
            producer.send(
                new ProducerRecord<>(topic, RecordEntryCodec.encode(decision("ann", 1, id))));
      }
      producer.flush();
      if (commit) {
        producer.commitTransaction();
      } else {
        producer.abortTransaction();
      }
    }
    // The broker confirms a commit before the partition has its marker.
    long written =
        TopicAdmin.result(
                admin
                    .listOffsets(Map.of(partition, OffsetSpec.latest()))
                    .partitionResult(partition))
            .offset();
    try (RecordTopic reader = new RecordTopic(clients, topic)) {
      await().atMost(Duration.ofMinutes(1)).until(() -> reader.extent().end() >= written);
    }
  }

  private List<String> warnings() {
    return log.list.stream()
        .filter(event -> event.getLevel().isGreaterOrEqual(Level.WARN))
        .map(ILoggingEvent::getFormattedMessage)
        .toList();
  }
}
