package io.rebalancer.record;

import static io.rebalancer.record.Entries.allRows;
import static io.rebalancer.record.Entries.decision;
import static io.rebalancer.record.Entries.fill;
import static io.rebalancer.record.Entries.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.record.FeedStore.TopicValue;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedMarket;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import io.rebalancer.store.RecordEntry.RecordedPause;
import io.rebalancer.store.RecordEntry.RecordedStatus;
import io.rebalancer.store.RecordEntry.RecordedUntrackedEnd;
import io.rebalancer.store.RecordEntryCodec;
import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Postgres;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.PGConnection;

class FeedStoreTest {
  private static final List<String> STATUSES =
      List.of("BOOKED", "SKIPPED", "WAITING", "REFUSED", "PENDING", "CANCELLED");

  @TempDir Path folder;
  private Settings settings;
  private RecordDatabase database;
  private FeedStore store;

  private void open(TestDatabase kind) {
    settings = kind.create(folder);
    database = new RecordDatabase(settings);
    database.open();
    store = new FeedStore(database);
  }

  @AfterEach
  void close() {
    if (database != null) {
      database.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void shouldSumTheFillsThatCountHoweverLateTheyChange(TestDatabase kind) {
    open(kind);
    String query = "SELECT state, filled_shares, ended_at, reason FROM orders";

    feed(
        decision("ann", 1, "o1"),
        fill("1", "ann", "o1", "BOOKED", "0.1"),
        fill("2", "ann", "o1", "SKIPPED", "0.2"),
        fill("3", "ann", "o1", "WAITING", "4"),
        fill("4", "ann", "o1", "REFUSED", "100"),
        fill("5", "bob", "o1", "BOOKED", "100"),
        fill("6", "ann", "o1", "BOOKED", new FilledShares("B", "BUY", BigDecimal.TEN, false)),
        fill("7", "ann", "o1", "BOOKED", new FilledShares("A", "SELL", BigDecimal.TEN, false)),
        fill("8", "ann", null, "PENDING", "3"));
    assertThat(rows(database, query)).containsExactly("OPEN|4.3|null|null");

    feed(new RecordedOutcome(new OrderOutcome("ann", 1, "o1", OrderState.ENDED, "halted", 3_001)));
    feed(fill("3", "ann", "o1", "CANCELLED", "4"), fill("8", "ann", "o1", "BOOKED", "3"));
    assertThat(rows(database, query)).containsExactly("ENDED|3.3|3001|halted");
  }

  @ParameterizedTest
  @EnumSource
  void shouldCountACorrectionOnlyOnceItIsApplied(TestDatabase kind) {
    open(kind);
    FilledShares corrected = new FilledShares("A", "BUY", new BigDecimal(90), true);

    feed(
        decision("ann", 1, "o1"),
        fill("1", "ann", "o1", "WAITING", "100"),
        fill("2", "ann", "o1", "WAITING", corrected));
    assertThat(rows(database, "SELECT filled_shares FROM orders")).containsExactly("100");

    feed(fill("1", "ann", "o1", "CANCELLED", "100"), fill("2", "ann", "o1", "BOOKED", corrected));
    assertThat(rows(database, "SELECT filled_shares FROM orders")).containsExactly("90");
  }

  @ParameterizedTest
  @EnumSource
  void shouldEndOnlyItsInvestorsOpenOrderAtAnUntrackedEnd(TestDatabase kind) {
    open(kind);

    feed(
        decision("ann", 1, "lost", "filled", "theirs"),
        new RecordedOutcome(new OrderOutcome("ann", 1, "filled", OrderState.FILLED, null, 1)),
        new RecordedUntrackedEnd("1", "ann", "filled", "done", 2),
        new RecordedUntrackedEnd("2", "ann", "lost", "expired", 3),
        new RecordedActivity(
            "3", "bob", "ORDER_END", "ACCEPTED", 4, 4, "e", null, null, "theirs", null, "{}"),
        new RecordedUntrackedEnd("3", "bob", "theirs", "mistake", 4));
    feed(new RecordedUntrackedEnd("4", "ann", "lost", "again", 5));

    assertThat(rows(database, "SELECT state, ended_at, reason FROM orders ORDER BY id"))
        .containsExactly("ENDED|3|expired", "FILLED|1|null", "OPEN|null|null");
    assertThat(rows(database, "SELECT state, orders FROM order_counts"))
        .containsExactlyInAnyOrder("ENDED|1", "FILLED|1", "OPEN|1");
    assertThat(rows(database, "SELECT status FROM activity")).containsExactly("REFUSED");
  }

  @ParameterizedTest
  @EnumSource
  void shouldKeepBothRowsWhenASequenceOrAnActivityIdIsUsedAgain(TestDatabase kind) {
    open(kind);

    feed(decision("ann", 1, "o1"), fill("1", "ann", null, "BOOKED", "1"));
    feed(decision("ann", 1, "o2"), fill("2", "ann", null, "BOOKED", "2"));

    assertThat(rows(database, "SELECT sequence FROM decisions")).containsExactly("1", "1");
    assertThat(rows(database, "SELECT activity_id FROM activity")).containsExactly("f", "f");
  }

  @ParameterizedTest
  @EnumSource
  void shouldGiveBackAnyTextTimeAndAmountUnchanged(TestDatabase kind) {
    open(kind);
    String shares = "999999999999999999." + "0".repeat(39) + "1";
    List<String> expected = new ArrayList<>();

    for (String text :
        List.of("a\0b", "\0".repeat(256), "'; DROP TABLE orders; --", "\"😀\\ $1 ", "\uFFFD0000")) {
      for (long time : List.of(-62_135_596_800_000L, 253_402_300_799_999L)) {
        FilledShares filled = new FilledShares(text, "BUY", new BigDecimal(shares), false);
        feed(
            decision(text, time, "o" + expected.size()),
            new RecordedPause(new MarketPause(text, true, text, text, time)),
            new RecordedActivity(
                text + time,
                text,
                "FILL",
                "BOOKED",
                time,
                time,
                text,
                text,
                null,
                text,
                filled,
                null));
        expected.add(String.join("|", text, text, text, "" + time));
      }
    }

    assertThat(
            rows(
                database,
                "SELECT investor_id, activity_id, made_by, occurred_at FROM activity ORDER BY id"))
        .isEqualTo(expected);
    assertThat(
            rows(
                database, "SELECT market_id, made_by, reason, occurred_at FROM pauses ORDER BY id"))
        .isEqualTo(expected);
    assertThat(rows(database, "SELECT DISTINCT shares FROM activity")).containsExactly(shares);
    assertThat(rows(database, "SELECT id FROM orders")).hasSameSizeAs(expected);
  }

  @ParameterizedTest
  @EnumSource
  void shouldNoteADamagedEntryAndGoOnButStopAtOneOfALaterRelease(TestDatabase kind) {
    open(kind);
    List<byte[]> parts = RecordEntryCodec.encode(decision("ann", 1, "o1"), 100);
    byte[] later = RecordEntryCodec.encode(decision("ann", 3, "o3"));
    later[0]++;

    append(List.of(new byte[0], new byte[] {'{', '}'}, parts.get(parts.size() - 1)));
    feed(decision("ann", 2, "o2"));

    assertThatThrownBy(
            () -> append(List.of(RecordEntryCodec.encode(decision("bob", 1, "o4")), later)))
        .hasMessageContaining("A later release wrote offset 5");
    assertThat(store.progress().position().offset()).isEqualTo(4);
    assertThat(store.progress().gaps()).isEqualTo(3);
    assertThat(store.progress().lastGap()).contains("Offset 2", "first parts are missing");
    assertThat(rows(database, "SELECT order_id FROM orders")).containsExactly("o2");
  }

  /** The oracle for the shares is a plain sum, and that for the rest is H2 fed in one batch. */
  @ParameterizedTest
  @EnumSource
  void shouldWriteTheSameRowsWhateverTheRepeatsAndRestarts(TestDatabase kind) {
    Random random = new Random(20_260_302 + kind.name().length());
    Map<String, RecordedActivity> fills = new HashMap<>();
    List<TopicValue> topic = values(0, randomTopic(random, fills));
    List<String> expected;
    try (RecordDatabase reference = TestDatabase.H2.open(folder.resolve("reference"))) {
      FeedStore once = new FeedStore(reference);
      once.append(once.progress().position(), topic.size(), topic);
      expected = allRows(reference);
    }
    open(kind);

    for (int rewinds = 2, at = 0; at < topic.size(); ) {
      FeedPosition from = store.progress().position();
      int to = Math.min(topic.size(), at + 1 + random.nextInt(40));
      assertThat(store.append(from, to, topic.subList(at, to))).isTrue();
      assertThat(store.append(from, to, topic.subList(at, to))).as("a repeat").isFalse();
      at = to;
      if (random.nextInt(20) == 0) {
        database.open();
      }
      if (rewinds > 0 && at > topic.size() / (rewinds + 1)) {
        assertThat(store.jump(from.at(to), from.at(0), null)).isTrue();
        rewinds--;
        at = 0;
      }
    }

    assertThat(allRows(database)).hasSizeGreaterThan(300).isEqualTo(expected);
    for (String row : rows(database, "SELECT order_id, filled_shares FROM orders")) {
      String orderId = row.substring(0, row.indexOf('|'));
      int sum =
          fills.values().stream()
              .filter(fill -> orderId.equals(fill.orderId()) && STATUSES.indexOf(fill.status()) < 3)
              .mapToInt(fill -> fill.fill().shares().intValueExact())
              .sum();
      assertThat(row).isEqualTo(orderId + "|" + sum);
    }
  }

  /** The entries of two books, mixed as in the topic, with the larger ones in parts. */
  private static List<byte[]> randomTopic(Random random, Map<String, RecordedActivity> fills) {
    List<List<byte[]>> books =
        List.of(randomBook(random, "ann", fills), randomBook(random, "bob", fills));
    List<byte[]> topic = new ArrayList<>();
    while (books.stream().anyMatch(book -> !book.isEmpty())) {
      List<byte[]> book = books.get(random.nextInt(2));
      if (!book.isEmpty()) {
        topic.add(book.remove(0));
      }
    }
    return topic;
  }

  private static List<byte[]> randomBook(
      Random random, String investor, Map<String, RecordedActivity> fills) {
    List<byte[]> values =
        new ArrayList<>(List.of(RecordEntryCodec.encode(decision(investor, 0, investor + 0))));
    for (int i = 0, orders = 1; i < 300; i++) {
      String orderId = investor + random.nextInt(orders);
      String status = STATUSES.get(random.nextInt(STATUSES.size()));
      int number = random.nextInt(3);
      RecordEntry entry =
          switch (random.nextInt(9)) {
            case 0 -> decision(investor, number, investor + orders++, investor + orders++);
            case 1 -> new RecordedMarket("v" + number, "toy", "{}");
            case 2 ->
                new RecordedOutcome(
                    new OrderOutcome(investor, 0, orderId, OrderState.ENDED, "r" + i, i));
            case 3 -> new RecordedPause(new MarketPause("toy", number == 0, "tom", null, i / 50));
            case 4 ->
                new RecordedActivity(
                    "terms" + investor + i,
                    investor,
                    "SUBSCRIPTION",
                    "WAITING",
                    i,
                    i,
                    null,
                    "tom",
                    null,
                    null,
                    null,
                    "{}");
            case 5 -> new RecordedStatus("terms" + investor + random.nextInt(i + 1), "REFUSED");
            default -> {
              String key = orderId + "/" + number;
              fills.put(key, fill(key, investor, orderId, status, "" + (number + 1)));
              yield fills.get(key);
            }
          };
      values.addAll(RecordEntryCodec.encode(entry, 200));
    }
    return values;
  }

  /** In the middle of a COPY, as of a batch, the server waits for the client and is not idle. */
  @Test
  void shouldTakeOverFromAnInstanceThatFreezesWithTheLock() throws SQLException {
    open(TestDatabase.POSTGRESQL);
    FeedPosition start = store.progress().position();
    try (Connection frozen = Postgres.connect(settings.text("database.url"))) {
      frozen.setAutoCommit(false);
      assertThat(FeedLock.tryAcquire(frozen)).isTrue();
      frozen.createStatement().execute("UPDATE feed_position SET next_offset = 99");
      frozen.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY markets FROM STDIN");

      await().atMost(Duration.ofMinutes(1)).until(() -> store.append(start, 1, List.of()));
    }

    assertThat(store.progress().position().offset()).isOne();
  }

  private void feed(RecordEntry... entries) {
    append(Stream.of(entries).map(RecordEntryCodec::encode).toList());
  }

  private void append(List<byte[]> values) {
    FeedPosition from = store.progress().position();
    assertThat(store.append(from, from.offset() + values.size(), values(from.offset(), values)))
        .isTrue();
  }

  private static List<TopicValue> values(long first, List<byte[]> values) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> new TopicValue(first + i, values.get(i)))
        .toList();
  }
}
