package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.OrderIds;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.record.RecordedProblem;
import io.rebalancer.solver.Solver;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.RecordedGap;
import io.rebalancer.store.RecordEntry.RecordedMarket;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import io.rebalancer.store.RecordEntry.RecordedStatus;
import io.rebalancer.store.RecordEntry.RecordedUntrackedEnd;
import io.rebalancer.store.RecordEntryCodec;
import io.rebalancer.testing.Toy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What one book writes to the record topic, with no broker. */
class KafkaRecordOutputTest {
  private final Topics topics = Settings.load().topics();
  private final Statistics statistics = new Statistics(() -> 0);
  private TopologyTestDriver driver;

  private void start(OptionalTopics optional) {
    driver =
        new TopologyTestDriver(
            RebalancerTopology.build(
                topics,
                layout(optional),
                BookSettings.repeatable(10_000),
                statistics,
                new DataLossHandler(
                    Settings.load(), new TopicProducer(new KafkaClients(Settings.load()))),
                MemoryModels::new,
                WireCodec.of(Settings.load())),
            Utils.mkProperties(Map.of("application.id", topics.applicationId())));
  }

  private static TopicSetup.TopicLayout layout(OptionalTopics optional) {
    RecordLimit limit = new RecordLimit(100_000);
    return new TopicSetup.TopicLayout(1, limit, limit, limit, Map.of(), optional);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void shouldWriteEachBookingOnceWithWhereItEndsUpAndWhoSentIt() {
    start(OptionalTopics.ALL);

    send(topics.activity(), Toy.deposit("ann", "early", 5), "tom");
    assertThat(lines()).containsExactly("CASH early WAITING by tom");

    send(topics.subscriptions(), Toy.subscription("ann"), "ada");
    send(topics.activity(), Toy.fill("ann", "f1"), "tom");
    send(topics.activity(), Toy.fill("ann", "f1"), "tom");
    assertThat(lines())
        .containsExactly(
            "SUBSCRIPTION null WAITING by ada",
            "CASH early BOOKED by null",
            "FILL f1 BOOKED by tom");

    send(topics.markets(), Toy.MARKET, "ada");
    assertThat(lines()).containsExactly("now ACCEPTED");

    send(
        topics.activity(),
        """
        {"activityId": "c1", "investorId": "ann", "type": "CANCEL", "cancels": "f1"}""",
        "eve");
    assertThat(lines())
        .containsExactlyInAnyOrder("CANCEL c1 BOOKED by eve", "FILL f1 CANCELLED by null");

    String replaced = Instant.now().plusSeconds(1).toString();
    send(
        topics.subscriptions(),
        Toy.subscription("ann").replace("2020-01-01T00:00:00Z", replaced),
        null);
    assertThat(lines()).containsExactly("SUBSCRIPTION null ACCEPTED by null");
  }

  @Test
  void shouldNotWriteRefusedTermsAsAccepted() {
    start(OptionalTopics.ALL);
    String misfit =
        Toy.subscription("ann").replace("\"cash\"", "\"benchmark\": {\"Z\": 1}, \"cash\"");

    send(topics.subscriptions(), misfit, "ada");
    RecordedActivity waiting = (RecordedActivity) entries().get(0);
    send(topics.markets(), Toy.MARKET, null);
    assertThat(waiting.status()).isEqualTo("WAITING");
    assertThat(waiting.document()).contains("\"cash\":100000");
    assertThat(entries()).containsExactly(new RecordedStatus(waiting.key(), "REFUSED"));

    send(topics.subscriptions(), misfit, "ada");
    send(topics.subscriptions(), Toy.subscription("ann").replace("2020", "2999"), "ada");
    assertThat(lines()).containsExactly("SUBSCRIPTION null REFUSED by ada");
  }

  @Test
  void shouldWriteOnlyAnUnsubscribeThatEndsSomething() {
    start(OptionalTopics.ALL);

    send(topics.subscriptions(), null, "ada");
    send(topics.subscriptions(), Toy.subscription("ann"), "ada");
    send(topics.subscriptions(), null, "eve");
    send(topics.subscriptions(), null, "eve");

    assertThat(lines())
        .containsExactly("SUBSCRIPTION null WAITING by ada", "UNSUBSCRIBE null ACCEPTED by eve");
  }

  @Test
  void shouldWriteAMarketOnceAndDecisionsThatCanBeSolvedAgain() {
    start(OptionalTopics.ALL);

    trade("ann", "bob");

    List<RecordEntry> entries =
        entries().stream().filter(entry -> !(entry instanceof RecordedActivity)).toList();
    assertThat(entries).hasSize(3);
    RecordedMarket market = (RecordedMarket) entries.get(0);
    RecordedDecision decision = (RecordedDecision) entries.get(1);
    assertThat(decision.marketVersion()).isEqualTo(market.version());
    assertThat(orders()).containsSequence(decision.orders());
    Allocation again =
        new Solver()
            .solve(
                ProblemJson.read(
                    RecordedProblem.withMarket(decision.problem(), market.document())));
    assertThat(AllocationJson.read(AllocationJson.write(again)).trades())
        .isNotEmpty()
        .isEqualTo(AllocationJson.read(decision.allocation().getBytes(UTF_8)).trades());
  }

  @Test
  void shouldWriteAFillAndAnOrderEndBeforeTheEndOfTheirOrder() {
    start(OptionalTopics.ALL);
    trade("ann");
    Order order = OrderJson.read(orders().get(0).getBytes(UTF_8));
    entries();

    send(
        topics.activity(),
        """
        {"activityId": "e1", "investorId": "ann", "type": "ORDER_END", "orderId": "%s",
         "filledShares": 10, "reason": "expired"}"""
            .formatted(order.orderId()),
        "tom");
    send(
        topics.activity(),
        """
        {"activityId": "f1", "investorId": "ann", "type": "FILL", "orderId": "%s", "symbol": "%s",
         "side": "BUY", "shares": 10, "price": 20}"""
            .formatted(order.orderId(), order.symbol()),
        null);

    assertThat(lines())
        .startsWith("ORDER_END e1 ACCEPTED by tom", "FILL f1 BOOKED by null", "ENDED expired");
  }

  @Test
  void shouldPassOnTheEndOfAnOrderThatTheBookDoesNotHave() {
    start(OptionalTopics.ALL);
    String orderId = OrderIds.next(0, new Random(1));

    send(
        topics.activity(),
        """
        {"activityId": "e1", "investorId": "ann", "type": "ORDER_END", "orderId": "%s",
         "filledShares": 0, "reason": "lost"}"""
            .formatted(orderId),
        "tom");

    List<RecordEntry> entries = entries();
    assertThat(entries).hasSize(2);
    assertThat(line(entries.get(0))).isEqualTo("ORDER_END e1 ACCEPTED by tom");
    RecordedUntrackedEnd end = (RecordedUntrackedEnd) entries.get(1);
    assertThat(List.of(end.key(), end.investorId(), end.orderId(), end.reason()))
        .containsExactly(((RecordedActivity) entries.get(0)).key(), "ann", orderId, "lost");
    assertThat(statistics.rejections.sum()).isZero();
  }

  @Test
  void shouldWriteAMarketAgainAfterADayAndAGapForWhatItCannotWrite() {
    start(OptionalTopics.ALL);
    trade("ann");
    List<RecordEntry> traded =
        entries().stream().filter(entry -> !(entry instanceof RecordedActivity)).toList();
    RecordedDecision decision = (RecordedDecision) traded.get(1);
    Problem problem =
        ProblemJson.read(
            RecordedProblem.withMarket(
                decision.problem(), ((RecordedMarket) traded.get(0)).document()));
    Allocation allocation = AllocationJson.read(decision.allocation().getBytes(UTF_8));
    MockProcessorContext<String, RoutedValue> context = new MockProcessorContext<>();
    KafkaRecordOutput output =
        new KafkaRecordOutput(
            new RecordForwarder(context, topics, statistics),
            layout(OptionalTopics.ALL),
            new MarketVersions());

    for (long hour : List.of(0, 23, 24, 25)) {
      output.ordersSent(
          new OrderBatch(allocation, problem, decision.cause(), null, hour * 3_600_000, List.of()));
    }
    output.orderEnded(new OrderOutcome("ann", 1, "without a state", null, null, 0));
    output.flush();

    assertThat(context.forwarded())
        .map(sent -> RecordEntryCodec.decode(sent.record().value().value()))
        .hasExactlyElementsOfTypes(
            RecordedMarket.class,
            RecordedDecision.class,
            RecordedDecision.class,
            RecordedMarket.class,
            RecordedDecision.class,
            RecordedDecision.class,
            RecordedGap.class);
  }

  @Test
  void shouldWriteNothingAndStillTradeWhenTheTopicIsOff() {
    start(new OptionalTopics(true, false, true));

    trade("ann");

    assertThat(entries()).isEmpty();
    assertThat(orders()).isNotEmpty();
  }

  private void trade(String... investorIds) {
    send(topics.markets(), Toy.MARKET, null);
    for (String id : investorIds) {
      send(
          topics.subscriptions(),
          Toy.subscription(id).replace("\"publish\": \"ALWAYS\"", "\"orders\": \"AUTO\""),
          null);
    }
    send(topics.prices(), Toy.snapshot(20, System.currentTimeMillis()), null);
  }

  private void send(String topic, String value, String user) {
    driver
        .createInputTopic(topic, new StringSerializer(), new StringSerializer())
        .pipeInput(new TestRecord<>("ann", value, UserHeader.of(user), Instant.now()));
    do {
      driver.advanceWallClockTime(Duration.ofMillis(1));
    } while (statistics.backlog() > 0);
  }

  private List<String> orders() {
    return driver
        .createOutputTopic(topics.orders(), new StringDeserializer(), new StringDeserializer())
        .readValuesToList();
  }

  private List<RecordEntry> entries() {
    return driver
        .createOutputTopic(topics.record(), new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(RecordEntryCodec::decode)
        .toList();
  }

  private List<String> lines() {
    return entries().stream().map(KafkaRecordOutputTest::line).toList();
  }

  private static String line(RecordEntry entry) {
    if (entry instanceof RecordedActivity line) {
      return "%s %s %s by %s"
          .formatted(line.type(), line.activityId(), line.status(), line.madeBy());
    }
    if (entry instanceof RecordedOutcome ended) {
      return ended.outcome().state() + " " + ended.outcome().reason();
    }
    return entry instanceof RecordedStatus change ? "now " + change.status() : entry.toString();
  }
}
