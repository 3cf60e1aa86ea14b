package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rebalancer.book.Book;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.store.PriceCodec;
import io.rebalancer.store.StoreMetadataCodec;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.testing.Toy;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the topology with one book and no broker. The process tests cover the rest. */
class RebalancerTopologyTest {
  private static final int MAX_RECORD_BYTES = 100_000;

  private final Topics topics = Settings.load().topics();
  private final Statistics statistics = new Statistics(() -> 0);
  private final DataLossHandler dataLoss =
      new DataLossHandler(Settings.load(), new TopicProducer(new KafkaClients(Settings.load())));
  private final MemoryModels models = new MemoryModels();
  private final TopologyTestDriver driver =
      new TopologyTestDriver(
          RebalancerTopology.build(
              topics,
              new TopicSetup.TopicLayout(
                  1,
                  new RecordLimit(MAX_RECORD_BYTES),
                  new RecordLimit(MAX_RECORD_BYTES),
                  new RecordLimit(MAX_RECORD_BYTES),
                  Map.of(),
                  OptionalTopics.ALL),
              BookSettings.repeatable(10_000),
              statistics,
              dataLoss,
              () -> models,
              WireCodec.of(Settings.load())),
          Utils.mkProperties(Map.of("application.id", topics.applicationId())));

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void shouldAnswerOnlyTheNewestPricesWhenTicksComeBetweenSlices() throws IOException {
    subscribeAnn();
    for (int second = 1; second <= 5; second++) {
      send(topics.prices(), null, Toy.snapshot(20 + second, second * 1_000L));
    }

    List<JsonNode> allocations = read(topics.allocations());
    assertThat(allocations).hasSize(1);
    assertThat(allocations.get(0).get("asOf").asText()).isEqualTo("1970-01-01T00:00:05Z");
    assertThat(statistics.priceEvents()).isEqualTo(5);
    assertThat(statistics.solves()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          markets       | k | not json                       | JSON
          markets       |   |                                | marketId to remove
          subscriptions |   |                                | investorId to remove
          subscriptions | k | {"investorID": "x"}            | investorId
          prices        | k |                                | is null
          prices        | k | {"symbol": "A", "price": -1}   | -1
          activity      | k | []                             | object
          """)
  void shouldRejectWithTheReasonAndGoOnWhenARecordCannotBeRead(
      String input, String key, String value, String reason) throws IOException {
    send("rebalancer." + input, key, value);
    subscribeAnn();

    List<JsonNode> rejections = read(topics.rejections());
    assertThat(rejections).hasSize(1);
    JsonNode rejection = rejections.get(0);
    assertThat(rejection.get("error").asText()).contains(reason);
    assertThat(rejection.get("topic").asText()).isEqualTo("rebalancer." + input);
    assertThat(rejection.get("key").textValue()).isEqualTo(key);
    assertThat(rejection.get("value").textValue()).isEqualTo(value);
    assertThat(read(topics.allocations())).hasSize(1);
  }

  @Test
  void shouldKeepTheGoodPricesWhenASnapshotHasABadOne() throws IOException {
    subscribeAnn();
    send(topics.prices(), null, "{\"prices\": {\"A\": 20, \"B\": 50, \"C\": 0}}");

    assertThat(read(topics.rejections()).get(0).get("error").asText()).contains("C");
    assertThat(read(topics.allocations()).get(0).get("status").asText()).isEqualTo("OPTIMAL");
  }

  @Test
  void shouldRejectARecordWhenTheServicesOwnTopicsCouldNotHoldIt() throws IOException {
    send(topics.subscriptions(), null, Toy.subscription("ann") + " ".repeat(MAX_RECORD_BYTES));

    assertThat(read(topics.rejections()).get(0).get("error").asText())
        .contains("max.message.bytes");
  }

  @Test
  void shouldRejectASubscriptionWhenTheInvestorsHistoryWouldOutgrowARecord() throws IOException {
    String holdings = list(300, "{\"symbol\": \"S%d\", \"shares\": 1}");
    for (int i = 0; i < 16; i++) {
      send(
          topics.subscriptions(),
          null,
          Toy.subscription("ann")
              .replace("\"cash\"", "\"holdings\": [" + holdings + "], \"cash\""));
    }

    assertThat(read(topics.rejections()))
        .isNotEmpty()
        .allMatch(rejection -> rejection.get("error").asText().contains("max.message.bytes"));
    assertThat(driver.<String, byte[]>getKeyValueStore(Topics.STORE).get("i/ann").length)
        .isLessThan(MAX_RECORD_BYTES);
  }

  @Test
  void shouldReportAnAccountAndGoOnBookingWhenItsLotsOutgrowARecord() throws IOException {
    String taxed = "\"gainsTax\": {\"shortTermRate\": 0.3, \"washSaleDays\": 30}, \"cash\"";
    String fill =
        """
        {"investorId": "ann", "activityId": "%s", "type": "FILL", "symbol": "A", "side": "%s", "shares": %d, "price": 1, "timestamp": %d}""";
    for (int i = 1; i <= 300; i++) {
      send(
          topics.activity(),
          null,
          fill.formatted("x".repeat(250) + i, "BUY", 1, 1_600_000_000_000L + i));
    }
    send(topics.subscriptions(), null, Toy.subscription("ann").replace("\"cash\"", taxed));
    assertThat(read(topics.rejections()))
        .singleElement()
        .satisfies(
            each ->
                assertThat(each.get("error").asText())
                    .contains("investor ann", "max.message.bytes"));

    send(topics.activity(), null, fill.formatted("sale", "SELL", 290, 1_700_000_000_000L));

    assertThat(read(topics.rejections())).isEmpty();
    Map<String, byte[]> shown =
        driver
            .createOutputTopic(
                topics.accounts(), new StringDeserializer(), new ByteArrayDeserializer())
            .readKeyValuesToMap();
    assertThat(shown.values()).hasSize(4).allMatch(value -> value.length < MAX_RECORD_BYTES);
    assertThat(
            ViewCodec.decodeAccount(shown.get("ann"))
                .subscription()
                .account()
                .holdings()
                .get(0)
                .taxLots())
        .hasSize(10);
  }

  @Test
  void shouldRejectAMarketWhenItsAllocationsCouldOutgrowARecord() throws IOException {
    send(
        topics.markets(),
        null,
        """
        {"marketId": "wide", "assets": [%s],
         "factorModel": {"loadings": [%s], "factorCovariance": [[1]], "specificVariance": [%s]}}
        """
            .formatted(
                list(500, "{\"symbol\": \"S%d\", \"expectedReturn\": 0.1}"),
                list(500, "[0.1]"),
                list(500, "0.1")));

    assertThat(read(topics.rejections()).get(0).get("error").asText())
        .contains("max.message.bytes");
  }

  private static String list(int size, String item) {
    return IntStream.range(0, size).mapToObj(item::formatted).collect(joining(","));
  }

  @ParameterizedTest
  @CsvSource({"0, 20", "-5, 20", "1e-300, 20", "1e18, 1e-300", "1e18, 4.9e-324", "1, 1e18"})
  void shouldPublishWhenAmountsAreExtreme(double cash, double price) throws IOException {
    send(topics.markets(), null, Toy.MARKET);
    send(topics.subscriptions(), null, Toy.subscription("ann").replace("100000", "" + cash));
    send(topics.prices(), null, Toy.snapshot(price, 1_000));
    assertThat(read(topics.allocations())).hasSize(1);

    send(topics.prices(), null, "{\"symbol\": \"B\", \"price\": 5000, \"timestamp\": 2000}");
    assertThat(read(topics.allocations()).get(0).get("status").asText()).isEqualTo("HOLD");
  }

  @Test
  void shouldRejectAMarketWhenItsRecordIsDatedInTheFuture() throws IOException {
    send(topics.markets(), null, Toy.MARKET, Instant.now().plus(Duration.ofHours(2)));

    assertThat(read(topics.rejections()).get(0).get("error").asText()).contains("an hour ahead");
  }

  @Test
  void shouldFollowWithANullValueWhenAnInvestorUnsubscribes() throws IOException {
    subscribeAnn();
    read(topics.allocations());
    send(topics.subscriptions(), "ann", null);

    assertThat(read(topics.allocations())).singleElement().matches(JsonNode::isNull);
  }

  @Test
  void shouldCutAnExcerptBetweenCharacters() {
    assertThat(RejectionDocument.excerpt("€".repeat(2_000).getBytes(UTF_8)))
        .isEqualTo("€".repeat(1_365));
  }

  @Test
  void shouldKeepInvestorsInTheBooksWhereEarlierReleasesStoredThem() {
    assertThat(
            Stream.of("ann", "bob", "投资者")
                .flatMap(id -> RebalancerTopology.partitionsFor(id, 1_000).stream()))
        .containsExactly(74, 958, 22);
    assertThat(RebalancerTopology.partitionsFor(IntakeProcessor.EVERY_BOOK, 3))
        .containsExactlyInAnyOrder(0, 1, 2);
  }

  @Test
  void shouldPassTheUserToTheBookBesideTheEnvelope() {
    String deposit =
        "{\"activityId\": \"d\", \"investorId\": \"ann\", \"type\": \"CASH\", \"amount\": 5}";
    driver
        .createInputTopic(topics.activity(), new StringSerializer(), new StringSerializer())
        .pipeInput(new TestRecord<>("ann", deposit, UserHeader.of("grace"), Instant.now()));

    var event =
        driver
            .createOutputTopic(topics.events(), new StringDeserializer(), new StringDeserializer())
            .readRecord();
    assertThat(UserHeader.read(event.headers())).isEqualTo("grace");
    assertThat(event.value()).contains(deposit).doesNotContain("grace");
  }

  @Test
  void shouldOpenAnEnvelopeOfTheFirstRelease() {
    String written =
        "01 0006505249434553 000174 00000002 0000000000000003 0100016b 00 01 0000000000000004"
            + "0150 02 0241 01fa01 0a 0106474250 01 010234";
    Envelope envelope = Envelope.decode(HexFormat.of().parseHex(written.replace(" ", "")));

    assertThat(envelope.kind()).isEqualTo(Envelope.Kind.PRICES);
    assertThat(envelope.source()).isEqualTo(new SourceRecord("t", 2, 3, "k", null, true, 4));
    PriceUpdate prices = PriceUpdate.of(new Tick("A", 12.5, 5, "GBP", true, new BigDecimal(4)));
    assertThat(envelope.event()).isEqualTo(prices);
    assertThat(envelope.payload()).isEqualTo(PriceCodec.encode(prices));
  }

  @Test
  void shouldStopAndNotRefuseWhenAMarketComesFromALaterRelease() {
    byte[] later =
        new Envelope(Envelope.Kind.MARKET, SourceRecord.NONE, new byte[] {2, 'M'}).encode();
    var events =
        driver.createInputTopic(topics.events(), new StringSerializer(), new ByteArraySerializer());

    assertThatThrownBy(() -> events.pipeInput(IntakeProcessor.EVERY_BOOK, later))
        .cause()
        .isInstanceOf(ServiceException.class)
        .hasMessageContaining("format version 2");
  }

  @Test
  void shouldSkipRecordThatWasReadBeforeButNotOneOfARecreatedTopic() throws IOException {
    subscribeAnn();
    send(topics.prices(), null, Toy.snapshot(20, 1_000));
    long now = System.currentTimeMillis();
    // The activity ids differ, as if they had expired, so only the read position can spot a repeat.
    deposit("first", 7, now);
    deposit("read again", 7, now);
    deposit("read again too", 6, now - 1);
    deposit("new topic", 0, now + 1);
    deposit("next", 1, now + 1);

    assertThat(read(topics.allocations()).get(0).get("capital").asDouble()).isEqualTo(100_003);
  }

  @Test
  void shouldApplyAMovedRecordThatTheReadPositionAlreadyIncludes() throws IOException {
    subscribeAnn();
    send(topics.prices(), null, Toy.snapshot(20, 1_000));
    long now = System.currentTimeMillis();
    deposit("read by another book", 7, now);
    sendToAnnsBook(depositEnvelope("moved", 5, now).asMoved());
    deposit("read again", 6, now);

    assertThat(read(topics.allocations()).get(0).get("capital").asDouble()).isEqualTo(100_002);
  }

  @Test
  void shouldReadVersionThreeEnvelopes() {
    String start =
        "03 000e554e535542534352495054494f4e 000174 00000002 0000000000000003 0100016b 00 00 0000000000000004";
    Envelope plain = Envelope.decode(HexFormat.of().parseHex((start + "00").replace(" ", "")));
    byte[] keyed =
        HexFormat.of().parseHex((start + "01 00026964 0000000000000005").replace(" ", ""));

    assertThat(plain.moved()).isTrue();
    assertThat(plain.event()).isEqualTo(new Unsubscription("k", 4));
    assertThat(plain.with(new WriteId("id", 5)).encode()).isEqualTo(keyed);
    assertThat(Envelope.decode(keyed).writeId()).isEqualTo(new WriteId("id", 5));
  }

  private void deposit(String id, long offset, long timestamp) {
    sendToAnnsBook(depositEnvelope(id, offset, timestamp));
  }

  private Envelope depositEnvelope(String id, long offset, long timestamp) {
    String json = Toy.deposit("ann", id, 1);
    SourceRecord source =
        new SourceRecord(topics.activity(), 0, offset, null, json, false, timestamp);
    return new Envelope(Envelope.Kind.ACTIVITY, source, json.getBytes(UTF_8));
  }

  private void sendToAnnsBook(Envelope envelope) {
    driver
        .createInputTopic(topics.events(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput("ann", envelope.encode());
  }

  @Test
  void shouldApplyKeyedWriteOnceForEachInvestorUntilItsKeyExpires() throws IOException {
    Instant first = Instant.now().minus(Duration.ofDays(9));
    sendWithKey(Toy.subscription("ann"), first);
    sendWithKey(Toy.subscription("ann"), first.plus(Duration.ofDays(6)));
    sendWithKey(Toy.subscription("bob"), first.plus(Duration.ofDays(6)));
    assertThat(read(topics.allocations()))
        .extracting(each -> each.get("accountVersion").asInt())
        .containsExactly(1, 1);

    sendWithKey(Toy.subscription("ann").replace("100000", "5"), first.plus(Duration.ofDays(6)));
    assertThat(read(topics.rejections()).get(0).get("error").asText())
        .contains("Idempotency-Key", "different");

    sendWithKey(Toy.subscription("ann"), Instant.now());
    assertThat(read(topics.allocations()).get(0).get("accountVersion").asInt()).isEqualTo(2);
  }

  @Test
  void shouldDeleteExpiredIdempotencyKeysAndKeepTheOthers() {
    KeyValueStore<String, byte[]> store = driver.getKeyValueStore(Topics.STORE);
    ExpiredKeySweeper sweeper = new ExpiredKeySweeper(store);
    for (int time = 0; time < 2_000; time++) {
      store.put(
          IdempotencyKeys.PREFIX + Integer.reverse(time),
          StoreMetadataCodec.encode(new StoreMetadataCodec.KeyedWrite(0, time + 500)));
      sweeper.keyAdded(time);
    }

    assertThat(
            IntStream.range(0, 2_000)
                .filter(time -> store.get(IdempotencyKeys.PREFIX + Integer.reverse(time)) != null))
        .hasSizeLessThan(700)
        .containsAll(IntStream.range(1_499, 2_000).boxed().toList());
  }

  @Test
  void shouldStopWhenAStoredAccountCannotBeReadBack() {
    StoreReader reader = new StoreReader(StoredValues.of(Map.of("i/ann", new byte[] {1})));
    reader.throwIfFailed();

    assertThatThrownBy(() -> reader.read("i/bob")).hasMessageContaining("it is missing");
    assertThatThrownBy(() -> reader.read("i/ann")).isInstanceOf(ServiceException.class);
    assertThatThrownBy(reader::throwIfFailed).hasMessageContaining("Cannot read i/ann");
  }

  private void sendWithKey(String subscription, Instant time) {
    Headers headers = new RecordHeaders().add("idempotency-key", "k".getBytes(UTF_8));
    driver
        .createInputTopic(topics.subscriptions(), new StringSerializer(), new StringSerializer())
        .pipeInput(new TestRecord<>(null, subscription, headers, time));
  }

  @Test
  void shouldStopWhenTheStoreHasLostItsFirstRecords() {

    byte[] position = StoreMetadataCodec.encode(new StoreMetadataCodec.ReadPosition(1, 1));
    KeyValueStore<String, byte[]> store = driver.getKeyValueStore(Topics.STORE);
    store.put(ReadPositions.key("t", 0), position);
    try (Book book =
            new Book(
                BookSettings.repeatable(1), InstantSource.system(), (allocation, since) -> {});
        BookLoader loader =
            new BookLoader(
                store,
                book,
                new ReadPositions(store),
                new ActivityHolds(StoredValues.of(store)),
                "changelog",
                dataLoss)) {

      assertThat(loader.next()).isTrue();
      assertThatThrownBy(loader::next).hasMessageContaining("changelog has lost its first records");
    }
  }

  @Test
  void shouldReadVersionTwoEnvelopesPositionsAndKeyedWrites() {
    String written =
        "02 000e554e535542534352495054494f4e 000174 00000002 0000000000000003 0100016b 00 00 0000000000000004 00026964 0000000000000005";
    Envelope envelope = Envelope.decode(HexFormat.of().parseHex(written.replace(" ", "")));

    assertThat(envelope.event()).isEqualTo(new Unsubscription("k", 4));
    assertThat(envelope.writeId()).isEqualTo(new WriteId("id", 5));
    assertThat(StoreMetadataCodec.decodePosition(new byte[] {2, 'R', 6, 8}))
        .isEqualTo(new StoreMetadataCodec.ReadPosition(3, 4));
    assertThat(StoreMetadataCodec.decodeKeyedWrite(new byte[] {2, 'K', 6, 8}))
        .isEqualTo(new StoreMetadataCodec.KeyedWrite(3, 4));
  }

  @Test
  void shouldReadAndWriteVersionFourEnvelopes() {
    String source = " 000174 00000002 0000000000000003 00 00 00 0000000000000004 ";
    Map<String, Event> samples =
        Map.of(
            "04 0008415050524f56414c"
                + source
                + "00 000172 000171 000169 0000000000000007 000175 0000000000000005",
            new Approval("q", "i", 7, "u", 5),
            "04 00055041555345"
                + source
                + "01 00026964 0000000000000005 000172 00016d 01 000175 01 000177 0000000000000006",
            new MarketPause("m", true, "u", "w", 6));
    samples.forEach(
        (hex, event) -> {
          byte[] written = HexFormat.of().parseHex(hex.replace(" ", ""));
          Envelope read = Envelope.decode(written);

          assertThat(BookRequest.of(read)).isEqualTo(new BookRequest("r", event));
          assertThat(
                  Envelope.of(new BookRequest("r", event), read.source())
                      .with(read.writeId())
                      .encode())
              .isEqualTo(written);
        });
  }

  @Test
  void shouldRejectAMarketWhoseKeyWouldBeThatOfAPause() throws IOException {
    send(topics.markets(), null, Toy.MARKET.replace("toy", "\\u0000pause/toy"));
    send(topics.markets(), "\0pause/toy", null);

    assertThat(read(topics.rejections()))
        .hasSize(2)
        .allSatisfy(each -> assertThat(each.get("error").asText()).contains("its own keys"));
  }

  private void subscribeAnn() {
    send(topics.subscriptions(), null, Toy.subscription("ann"));
    send(topics.markets(), null, Toy.MARKET);
  }

  private void send(String topic, String key, String value) {
    send(topic, key, value, Instant.now());
  }

  private void send(String topic, String key, String value, Instant time) {
    driver
        .createInputTopic(topic, new StringSerializer(), new StringSerializer())
        .pipeInput(key, value, time);
  }

  private List<JsonNode> read(String topic) throws IOException {
    do {
      driver.advanceWallClockTime(Duration.ofMillis(1));
    } while (statistics.backlog() > 0);
    List<JsonNode> values = new ArrayList<>();
    for (String value :
        driver
            .createOutputTopic(topic, new StringDeserializer(), new StringDeserializer())
            .readValuesToList()) {
      values.add(new ObjectMapper().readTree(String.valueOf(value)));
    }
    return values;
  }
}
