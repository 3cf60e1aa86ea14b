package io.rebalancer.process;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Topics;
import io.rebalancer.testing.Toy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What operators and retention do to topics and offsets. Each test has a service of its own. */
class BrokerChangesIT {
  private static final Map<String, String> ACCEPT_LOSS =
      Map.of("REBALANCER_ACCEPT_DATA_LOSS", "true");

  private static EmbeddedBroker broker;
  private static Admin admin;

  @TempDir Path folder;
  private Settings settings;
  private Topics topics;
  private Program serve;
  private Client client;

  @BeforeAll
  static void startBroker(@TempDir Path data) {
    Settings settings = Settings.load(Map.of("data-dir", data.toString(), "broker.port", "0"));
    broker = new EmbeddedBroker(settings);
    broker.start();
    admin = new KafkaClients(settings.with("kafka.bootstrap.servers", broker.address())).admin();
  }

  @AfterAll
  static void stopBroker() {
    admin.close();
    broker.close();
  }

  @BeforeEach
  void nameService(TestInfo test) {
    String id = test.getTestMethod().orElseThrow().getName();
    settings =
        Settings.load(Map.of("kafka.bootstrap.servers", broker.address(), "application-id", id));
    topics = settings.topics();
  }

  @AfterEach
  void stopService() {
    serve.close();
    if (client != null) {
      client.close();
    }
  }

  private Program start(Map<String, String> more) {
    Map<String, String> environment = new HashMap<>(more);
    environment.put("REBALANCER_APPLICATION_ID", settings.text("application-id"));
    environment.put("REBALANCER_PARTITIONS", "2");
    serve =
        Program.rebalancer(
            folder, environment, "serve", "--port", 0, "--bootstrap-servers", broker.address());
    return serve;
  }

  /** Starts a service in which ann has 100,000 and has paid in 5,000. */
  private JsonNode open() {
    start(Map.of()).awaitReady();
    client = new Client(settings);
    sendMarket();
    client.send(topics.subscriptions(), "ann", Toy.subscription("ann"));
    client.awaitAnswer("ann", Instant.ofEpochSecond(1));
    return deposit("first");
  }

  private void sendMarket() {
    client.send(topics.markets(), null, Toy.MARKET);
    client.send(topics.prices(), null, Toy.snapshot(20, 1_000));
  }

  private JsonNode deposit(String id) {
    client.send(topics.activity(), "ann", Toy.deposit("ann", id, 5_000));
    return client.await(
        "ann",
        each ->
            each.path("lastActivityId").asText().equals(id)
                && each.has("positions")
                && each.has("solver"));
  }

  private void assertRefused(String... words) throws Exception {
    assertThat(start(Map.of()).exitCode()).as(serve.log()).isEqualTo(1);
    assertThat(serve.log()).hasLineCount(1).contains(words);
  }

  private void expireOffsets() {
    await()
        .atMost(Program.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> admin.deleteConsumerGroups(List.of(settings.text("application-id"))).all().get());
  }

  private void deleteRecords(String topic) throws Exception {
    client.flush();
    var partitions =
        admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic).partitions();
    admin
        .deleteRecords(
            partitions.stream()
                .collect(
                    toMap(
                        info -> new TopicPartition(topic, info.partition()),
                        info -> RecordsToDelete.beforeOffset(-1))))
        .all()
        .get();
  }

  private JsonNode get(String path) throws Exception {
    return Client.parse(Http.get(serve.url() + "/api/v1/" + path).body());
  }

  @Test
  void shouldCountNothingTwiceAndMissNoLossWhenOffsetsExpire() throws Exception {
    long version = open().get("accountVersion").asLong();
    serve.stop();
    expireOffsets();
    start(Map.of()).awaitReady();
    client.send(topics.subscriptions(), "ann", Toy.subscription("ann").replace("100000", "200000"));
    client.await("ann", each -> each.path("capital").asInt() == 205_000);

    assertThat(deposit("second").get("accountVersion").asLong()).isEqualTo(version + 2);
    assertThat(client.rejections()).isEmpty();

    serve.stop();
    expireOffsets();
    client.send(topics.activity(), "ann", Toy.deposit("ann", "lost", 1));
    client.send(topics.activity(), "ann", Toy.deposit("ann", "lost too", 1));
    deleteRecords(topics.activity());
    assertRefused("Offsets 2 to 3 of " + topics.activity());
  }

  @Test
  void shouldStopForLostActivityAndOnlyReportLostPrices() throws Exception {
    open();
    serve.stop();
    client.send(topics.prices(), null, Toy.snapshot(21, 2_000));
    deleteRecords(topics.prices());
    start(Map.of()).awaitReady();
    client.awaitError("Offsets 1 to 1 of " + topics.prices());

    serve.stop();
    client.send(topics.activity(), "ann", Toy.deposit("ann", "lost", 1));
    deleteRecords(topics.activity());
    assertRefused("Offsets 1 to 1 of " + topics.activity(), "REBALANCER_ACCEPT_DATA_LOSS");

    start(ACCEPT_LOSS).awaitReady();
    client.awaitError("Offsets 1 to 1 of " + topics.activity());
    assertThat(deposit("second").get("capital").asInt()).isEqualTo(110_000);
  }

  @Test
  void shouldStopAndSayHowToRecoverWhenChangelogIsDeleted() throws Exception {
    open();
    admin.deleteTopics(List.of(topics.changelog())).all().get();
    assertThat(serve.exitCode()).isEqualTo(1);
    assertThat(serve.log()).contains(topics.changelog() + " has been deleted");

    assertRefused(topics.changelog() + " is missing or empty", "REBALANCER_ACCEPT_DATA_LOSS");

    // As the docs say: the broker may have created the topic again for the stopping producer.
    if (admin.listTopics().names().get().contains(topics.changelog())) {
      admin.deleteTopics(List.of(topics.changelog())).all().get();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> !admin.listTopics().names().get().contains(topics.changelog()));
    }
    start(ACCEPT_LOSS).awaitReady();
    String shown = get("subscriptions/ann").toString();
    sendMarket();
    client.send(topics.subscriptions(), "ann", shown);
    assertThat(deposit("second").get("capital").asInt()).isEqualTo(110_000);
    serve.stop();
    start(Map.of()).awaitReady();
  }

  @Test
  void shouldRefuseToStartWhenChangelogIsPurged() throws Exception {
    open();
    serve.stop();
    configure(topics.changelog(), "cleanup.policy", "delete");
    await()
        .atMost(Program.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(() -> deleteRecords(topics.changelog()));
    configure(topics.changelog(), "cleanup.policy", "compact");

    assertRefused(topics.changelog() + " is missing or empty");
  }

  @Test
  void shouldStopWhenAPartitionLosesItsFirstRecords() throws Exception {
    start(Map.of()).awaitReady();
    client = new Client(settings);
    sendMarket();
    client.send(topics.subscriptions(), "ann", Toy.subscription("ann"));
    client.awaitAnswer("ann", Instant.ofEpochSecond(1));
    serve.stop();
    client.send(topics.activity(), "ann", Toy.deposit("ann", "lost", 1));
    deleteRecords(topics.activity());

    assertRefused("Offsets 0 to 0 of " + topics.activity());
  }

  @Test
  void shouldRefuseToStartWhenActivityIsCompacted() throws Exception {
    admin
        .createTopics(
            List.of(
                new NewTopic(topics.activity(), 2, (short) 1)
                    .configs(Map.of("cleanup.policy", "compact"))))
        .all()
        .get();

    assertRefused(topics.activity(), "cleanup.policy=compact");
  }

  @Test
  void shouldShowNewestAccountsWhenOutputTopicsGainPartitions() throws Exception {
    open();
    List<String> ids = IntStream.range(0, 40).mapToObj(i -> "investor-" + i).toList();
    ids.forEach(id -> client.send(topics.subscriptions(), id, Toy.subscription(id)));
    awaitShown(ids, 100_000);
    admin
        .createPartitions(
            Map.of(
                topics.allocations(),
                NewPartitions.increaseTo(5),
                topics.accounts(),
                NewPartitions.increaseTo(5)))
        .all()
        .get();
    serve.stop();
    start(Map.of("REBALANCER_KAFKA_PRODUCER_METADATA_MAX_AGE_MS", "100")).awaitReady();
    ids.forEach(id -> client.send(topics.activity(), id, Toy.deposit(id, "first", 1)));
    awaitShown(ids, 100_001);
    // Eight partitions line up with the two books, but these accounts stay where five put them.
    List<String> quiet = IntStream.range(0, 10).mapToObj(i -> "quiet-" + i).toList();
    quiet.forEach(id -> client.send(topics.subscriptions(), id, Toy.subscription(id)));
    awaitShown(quiet, 100_000);
    int total = ids.size() + quiet.size();

    admin
        .createPartitions(
            Map.of(
                topics.allocations(),
                NewPartitions.increaseTo(8),
                topics.accounts(),
                NewPartitions.increaseTo(8)))
        .all()
        .get();
    Thread.sleep(500);
    ids.forEach(id -> client.send(topics.activity(), id, Toy.deposit(id, "second", 1)));
    client.send(topics.subscriptions(), "ann", null);
    awaitShown(ids, 100_002);
    await().atMost(Program.PATIENCE).until(() -> get("allocations").get("total").asInt() == total);

    serve.stop();
    start(Map.of()).awaitReady();
    assertShown(ids, 100_002);
    assertShown(quiet, 100_000);
    assertThat(get("subscriptions/ann").get("status").asInt()).isEqualTo(404);
    assertThat(get("allocations").get("total").asInt()).isEqualTo(total);
  }

  private void awaitShown(List<String> ids, int cash) {
    await().atMost(Program.PATIENCE).untilAsserted(() -> assertShown(ids, cash));
  }

  private void assertShown(List<String> ids, int cash) throws Exception {
    for (String id : ids) {
      assertThat(get("subscriptions/" + id).path("cash").asInt()).as(id).isEqualTo(cash);
      assertThat(get("allocations/" + id).path("capital").asInt()).as(id).isEqualTo(cash);
    }
  }

  /** It waits a minute for liveness to fail, so it runs beside the others. */
  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void shouldFailHealthWhileTheBrokerRefusesEveryTransaction() throws Exception {
    open();
    configure(topics.accounts(), "max.message.bytes", "150");
    client.send(topics.activity(), "ann", Toy.deposit("ann", "second", 5_000));
    await()
        .atMost(Program.PATIENCE)
        .until(() -> Http.status(serve.url() + "/health/liveness") == 503);
    assertThat(Http.status(serve.url() + "/health/readiness")).isEqualTo(503);

    configure(topics.accounts(), "max.message.bytes", "1000000");
    assertThat(deposit("third").get("capital").asInt()).isEqualTo(115_000);
    await().atMost(Program.PATIENCE).until(() -> Http.status(serve.url() + "/health") == 200);
  }

  private static void configure(String topic, String name, String value) throws Exception {
    var change = new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
    admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
        .all()
        .get();
  }

  @Test
  void shouldStartAgainWhenStateIsLargerThanAnyInput() throws Exception {
    open();
    String bands =
        IntStream.range(0, 70_000).mapToObj(i -> "\"g" + i + "\":{}").collect(joining(","));
    client.send(
        topics.subscriptions(),
        "bands",
        Toy.subscription("bands")
            .replace("\"policy\"", "\"limits\": {\"groups\": {" + bands + "}}, \"policy\""));
    assertThat(client.awaitRejection("bands").get("error").asText()).contains("g0");

    for (int i = 0; i < 100_000; i++) {
      client.send(
          topics.activity(),
          "wide",
          Toy.fill("wide", "f" + i).replace("\"A\"", "\"S" + i % 5_000 + "\""));
    }
    // It follows the fills in their partition, so they all wait once it is refused.
    client.send(topics.activity(), "wide", Toy.deposit("wide", "f0", 1));
    client.awaitError("different activity");
    String holdings =
        IntStream.range(0, 5_000)
            .mapToObj("{\"symbol\": \"S%d\", \"shares\": 1}"::formatted)
            .collect(joining(","));
    client.send(
        topics.subscriptions(),
        "wide",
        Toy.subscription("wide")
            .replace("toy", "absent")
            .replace("\"cash\"", "\"holdings\": [" + holdings + "], \"cash\""));
    client.await("wide", each -> each.path("lastActivityId").asText().equals("f99999"));

    serve.stop();
    start(Map.of()).awaitReady();
    assertThat(deposit("second").get("capital").asInt()).isEqualTo(110_000);
    assertThat(get("subscriptions/wide").get("cash").asInt()).isEqualTo(100_000 - 100_000 * 200);
  }
}
