package io.rebalancer.stream;

import static io.rebalancer.stream.MemoryBooks.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.book.order.Order;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.ModelJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Status;
import io.rebalancer.store.PriceCodec;
import io.rebalancer.store.StateCodec;
import io.rebalancer.stream.Envelope.Kind;
import io.rebalancer.stream.MemoryBooks.Partition;
import io.rebalancer.testing.Toy;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BookRedistributionTest {
  private static final List<String> INVESTORS =
      IntStream.range(0, 24).mapToObj(i -> "firm/" + i).toList();

  private final long start = System.currentTimeMillis() - 600_000;
  private final List<Map.Entry<String, Envelope>> inputs = new ArrayList<>();
  private int offered;

  @ParameterizedTest
  @CsvSource({"4, 12", "4, 6", "5, 2", "3, 1", "1, 4"})
  void shouldEndAsOneUndisturbedBookDoesWhereverTheBooksStopped(int before, int after) {
    open();
    int opening = inputs.size();
    trade();
    MemoryBooks reference = new MemoryBooks(1);
    inputs.forEach(each -> reference.offer(each.getKey(), each.getValue()));
    reference.drain();

    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      offered = 0;
      MemoryBooks books = new MemoryBooks(before);
      offer(books, opening).drain();
      stopAnywhere(offer(books, inputs.size()), random);
      books = books.repartitioned(after);
      if (random.nextBoolean()) {
        stopAnywhere(books, random);
        books = books.repartitioned(before);
      }
      books.drain();

      assertSameOutputs(books, reference);
    }
  }

  private static void stopAnywhere(MemoryBooks books, Random random) {
    for (Partition partition : books.partitions) {
      for (int left = random.nextInt(partition.unread.size() + 1); left > 0; left--) {
        partition.read(1);
        partition.book().step();
      }
    }
  }

  private static void assertSameOutputs(MemoryBooks books, MemoryBooks reference) {
    assertThat(books.outputs.topicsOfReports)
        .containsExactlyInAnyOrderElementsOf(reference.outputs.topicsOfReports);
    for (String id : INVESTORS) {
      assertThat(books.outputs.accounts.get(id).subscription())
          .isEqualTo(reference.outputs.accounts.get(id).subscription());
      List<Allocation> all = books.outputs.allocations.get(id);
      assertThat(all.stream().mapToLong(each -> each.stamp().sequence()).toArray())
          .isEqualTo(LongStream.rangeClosed(1, all.size()).toArray());
      assertThat(newest(books, id).capital()).isEqualTo(newest(reference, id).capital());
      assertThat(newest(books, id).stamp().asOf()).isEqualTo(newest(reference, id).stamp().asOf());
    }
  }

  @Test
  void shouldCarryModelsWhereverTheBooksStopped() {
    open();
    model("core", "{\"weights\": {\"A\": 1}}");
    model("blend", "{\"models\": {\"core\": 1}}");
    for (String id : INVESTORS) {
      String json = Toy.subscription(id).replaceFirst("\\{", "{\"modelId\": \"blend\", ");
      inputs.add(Map.entry(id, envelope(Kind.SUBSCRIPTION, inputs.size(), json)));
    }
    int opening = inputs.size();
    model("core", "{\"models\": {\"blend\": 1}}");
    model("core", "{\"weights\": {\"A\": 0.5, \"B\": 0.5}}");
    model("core", "{\"weights\": {\"B\": 1}}");

    for (int seed = 0; seed < 8; seed++) {
      offered = 0;
      MemoryBooks books = new MemoryBooks(3);
      offer(books, opening).drain();
      stopAnywhere(offer(books, inputs.size()), new Random(seed));
      books = books.repartitioned(4);
      books.drain();

      assertThat(books.outputs.topicsOfReports).containsOnlyOnce(TOPICS.rejections());
      assertThat(books.outputs.accounts.values())
          .hasSameSizeAs(INVESTORS)
          .allSatisfy(
              each -> assertThat(each.subscription().benchmark()).isEqualTo(Map.of("B", 1.0)));
    }
  }

  @Test
  void shouldCountNoRepeatAfterwards() {
    open();
    INVESTORS.forEach(id -> activity(id, Toy.deposit(id, "first", 1), null));
    INVESTORS.forEach(id -> activity(id, Toy.deposit(id, "keyed", 1), new WriteId(id, 1)));
    prices(new WriteId("tick", 1), new Tick("A", 21, start + 30));
    MemoryBooks old = offer(new MemoryBooks(4), inputs.size());
    old.partitions.get(1).read(old.partitions.get(1).unread.size());
    MemoryBooks books = old.repartitioned(6);

    for (String id : INVESTORS) {
      activity(id, Toy.deposit(id, "first", 1), null);
      activity(id, Toy.deposit(id, "the same key", 1), new WriteId(id, 1));
      // As if the group's offsets were lost, and the id had expired.
      books.offer(id, envelope(Kind.ACTIVITY, 30, Toy.deposit(id, "read again", 1)));
    }
    prices(new WriteId("tick", 1), new Tick("A", 25, start + 40));
    offer(books, inputs.size()).drain();

    assertThat(INVESTORS)
        .allSatisfy(id -> assertThat(newest(books, id).capital()).isEqualTo(102_102));
  }

  @Test
  void shouldForgetPositionsInATopicThatWasCreatedAgain() {
    open();
    INVESTORS.forEach(id -> activity(id, Toy.deposit(id, "first", 1), null));
    MemoryBooks old = offer(new MemoryBooks(2), inputs.size());
    old.drain();
    old.inputEnds.put(ReadPositions.key(TOPICS.activity(), 0), 0L);
    MemoryBooks books = old.repartitioned(1);
    books.offer("firm/0", envelope(Kind.ACTIVITY, 0, Toy.deposit("firm/0", "second", 1)));
    books.drain();

    assertThat(newest(books, "firm/0").stamp().lastActivityId()).isEqualTo("second");
  }

  @Test
  void shouldKeepAReachedTargetThoughTheBooksCountedRevisionsDifferently() {
    open();
    prices(null, new Tick("A", 19, start - 1_000));
    MemoryBooks old = offer(new MemoryBooks(2), inputs.size());
    old.drain();
    // The outdated tick took a revision that was never stored, so a restart uses it again.
    old.partitions.get(0).restart();
    prices(null, new Tick("A", 22, start + 30));
    offer(old, inputs.size()).drain();
    for (String id : INVESTORS) {
      for (var trade : newest(old, id).trades()) {
        String fill =
            """
            {"activityId": "%s", "investorId": "%s", "type": "FILL", "symbol": "%1$s",
             "side": "%s", "shares": %s, "price": 1, "timestamp": %d}
            """
                .formatted(trade.symbol(), id, trade.side(), trade.shares(), start + 40);
        activity(id, fill, null);
      }
    }
    MemoryBooks books = offer(old, inputs.size()).repartitioned(3);
    books.drain();

    assertThat(INVESTORS).extracting(id -> newest(books, id).status()).containsOnly(Status.HOLD);
  }

  @Test
  void shouldKeepOpenOrdersAndAllocationsThatAwaitApproval() {
    MemoryBooks old = openWithOrders(new MemoryBooks(3), "APPROVE");
    INVESTORS.subList(0, 8).forEach(id -> approve(old, id));
    old.drain();
    List<Order> open = List.copyOf(old.outputs.orders);
    assertThat(open.stream().map(Order::investorId).distinct()).hasSize(8);
    // These are still unread when the books change.
    INVESTORS.subList(8, 16).forEach(id -> approve(old, id));

    MemoryBooks books = old.repartitioned(5);
    INVESTORS.subList(16, 24).forEach(id -> approve(books, id));
    books.drain();

    assertThat(books.outputs.approvals.values())
        .hasSize(24)
        .allMatch(each -> each.refusal() == null);
    assertThat(books.outputs.orders)
        .startsWith(open.toArray(Order[]::new))
        .hasSize(3 * open.size());
    assertThat(openOrders(books)).isEqualTo(3L * open.size());
    for (Order order : open) {
      String end =
          """
          {"activityId": "%s", "orderId": "%1$s", "investorId": "%s", "type": "ORDER_END", "filledShares": 0}
          """
              .formatted(order.orderId(), order.investorId());
      activity(order.investorId(), end, null);
    }
    offer(books, inputs.size()).drain();
    assertThat(openOrders(books)).isEqualTo(2L * open.size());
  }

  @ParameterizedTest
  @CsvSource({"0", "1", "3"})
  void shouldKeepAPauseHoweverManyBooksHaveReadIt(int readers) {
    MemoryBooks old = new MemoryBooks(3);
    request(old, "", new MarketPause("toy", true, "tess", null, start));
    old.partitions.subList(3 - readers, 3).forEach(partition -> partition.read(1));

    MemoryBooks books = openWithOrders(old.repartitioned(4), "AUTO").repartitioned(2);
    books.drain();
    assertThat(books.outputs.orders).isEmpty();

    request(books, "", new MarketPause("toy", false, "tess", null, start + 1));
    books.drain();
    assertThat(books.outputs.orders.stream().map(Order::investorId)).containsAll(INVESTORS);
  }

  private MemoryBooks openWithOrders(MemoryBooks books, String mode) {
    market(Toy.MARKET);
    long now = System.currentTimeMillis();
    prices(null, new Tick("A", 20, now), new Tick("B", 50, now));
    for (String id : INVESTORS) {
      String json =
          Toy.subscription(id).replace("\"publish\"", "\"orders\": \"" + mode + "\", \"publish\"");
      inputs.add(Map.entry(id, envelope(Kind.SUBSCRIPTION, inputs.size(), json)));
    }
    offer(books, inputs.size()).drain();
    return books;
  }

  private void approve(MemoryBooks books, String id) {
    request(books, id, new Approval("request", id, 1, "tess", start));
  }

  private void request(MemoryBooks books, String key, Event event) {
    books.offer(key, Envelope.of(new BookRequest("reply", event), source(TOPICS.events(), -1)));
  }

  private static long openOrders(MemoryBooks books) {
    return books.partitions.stream().mapToLong(each -> each.book().openOrders().count()).sum();
  }

  @Test
  void shouldMoveADamagedValueAsItIs() {
    MemoryBooks old = new MemoryBooks(1);
    old.store(0, "a/ann", new byte[] {1, 'A', 9});

    assertThat(old.repartitioned(1_000).partitions.get(74).values.get("a/ann"))
        .containsExactly(1, 'A', 9);
  }

  @ParameterizedTest
  @CsvSource({"a/ann, format version 9", "m/toy, format version 9", "z/ann, does not know"})
  void shouldRefuseTheStateOfALaterRelease(String key, String reason) {
    MemoryBooks old = new MemoryBooks(2);
    old.store(1, key, new byte[] {9, 'A'});

    assertThatThrownBy(() -> old.repartitioned(3)).hasMessageContainingAll(key, reason);
  }

  @Test
  void shouldNotHideThatAChangelogHasLostItsFirstRecords() {
    open();
    MemoryBooks old = offer(new MemoryBooks(2), inputs.size());
    old.drain();
    old.store(1, BookLoader.HEADER_KEY, null);

    assertThatThrownBy(() -> old.repartitioned(3)).hasMessageContaining("lost its first records");
  }

  @Test
  void shouldRefuseWhenASplitWouldBeAppliedTwice() {
    MemoryBooks old = new MemoryBooks(2);
    for (int book = 0; book < 2; book++) {
      var change =
          new MarketChange(1, "S" + book, new StockSplit(start, BigDecimal.TEN), start, false);
      old.store(book, change.key(), StateCodec.encode(change));
    }

    assertThatThrownBy(() -> old.repartitioned(1)).hasMessageContaining("let it catch up");
  }

  /**
   * The holdings have no cost basis, so they get the first price, which each split must correct.
   */
  private void open() {
    market(Toy.MARKET);
    prices(null, new Tick("A", 20, start + 20), new Tick("B", 50, start + 20));
    for (String id : INVESTORS) {
      String holding = "\"holdings\": [{\"symbol\": \"A\", \"shares\": 100}], \"cash\"";
      String json = Toy.subscription(id).replace("\"cash\"", holding);
      inputs.add(Map.entry(id, envelope(Kind.SUBSCRIPTION, inputs.size(), json)));
    }
  }

  private void trade() {
    for (int round = 0; round < 3; round++) {
      String activityId = "deposit-" + round;
      INVESTORS.stream()
          .limit(12)
          .forEach(id -> activity(id, Toy.deposit(id, activityId, 10), null));
      prices(null, new Tick("A", 20, start + 10 + round, null, false, BigDecimal.valueOf(2)));
      market(Toy.MARKET.replace("0.11", "0.1" + round));
      prices(null, new Tick("A", 21 + round, start + 30 + round));
      prices(null, new Tick("A", 20, start + 10, null, false, BigDecimal.TEN));
    }
  }

  private void market(String json) {
    SourceRecord source = source(TOPICS.markets(), inputs.size());
    inputs.add(Map.entry("", Envelope.of(MarketJson.read(json.getBytes(UTF_8)), source)));
  }

  private void model(String id, String json) {
    byte[] payload = ModelJson.write(ModelJson.read(json.getBytes(UTF_8), id));
    inputs.add(
        Map.entry("", new Envelope(Kind.MODEL, source(TOPICS.models(), inputs.size()), payload)));
  }

  private void prices(WriteId key, Tick... ticks) {
    byte[] payload = PriceCodec.encode(new PriceUpdate(List.of(ticks)));
    SourceRecord source = source(TOPICS.prices(), inputs.size());
    inputs.add(Map.entry("", new Envelope(Kind.PRICES, source, payload).with(key)));
  }

  private void activity(String investorId, String json, WriteId key) {
    inputs.add(Map.entry(investorId, envelope(Kind.ACTIVITY, inputs.size(), json).with(key)));
  }

  private Envelope envelope(Kind kind, long offset, String json) {
    String topic = kind == Kind.ACTIVITY ? TOPICS.activity() : TOPICS.subscriptions();
    return new Envelope(kind, source(topic, offset), json.getBytes(UTF_8));
  }

  private SourceRecord source(String topic, long offset) {
    return new SourceRecord(topic, 0, offset, null, null, false, start + 100 + offset);
  }

  /** Puts the next inputs, up to this many in all, in the repartition topic. */
  private MemoryBooks offer(MemoryBooks books, int upTo) {
    inputs.subList(offered, upTo).forEach(each -> books.offer(each.getKey(), each.getValue()));
    offered = upTo;
    return books;
  }

  private static Allocation newest(MemoryBooks books, String investorId) {
    List<Allocation> all = books.outputs.allocations.get(investorId);
    return all.get(all.size() - 1);
  }
}
