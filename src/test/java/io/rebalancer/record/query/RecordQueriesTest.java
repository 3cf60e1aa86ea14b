package io.rebalancer.record.query;

import static io.rebalancer.record.TestDatabase.execute;
import static io.rebalancer.record.query.CrowdedRecord.ACCOUNT;
import static io.rebalancer.record.query.CrowdedRecord.ACCOUNT_DECISIONS;
import static io.rebalancer.record.query.CrowdedRecord.INTERVAL_MILLIS;
import static io.rebalancer.record.query.CrowdedRecord.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.order.OrderState;
import io.rebalancer.record.RecordDatabase;
import io.rebalancer.record.RecordUnavailableException;
import io.rebalancer.record.TestDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a read costs, and what bounds it. */
@ParameterizedClass
@EnumSource(TestDatabase.class)
class RecordQueriesTest {
  private static final int ROWS = 12_000;
  private static final RowKey MIDDLE =
      new RowKey(START + ACCOUNT_DECISIONS / 2 * INTERVAL_MILLIS, 0);

  /** How many rows a step of a plan has looked at, as either database reports it. */
  private static final Pattern ROWS_READ =
      Pattern.compile("(?:scanCount: |actual time=\\S+ rows=|Removed by Filter: )(\\d+)");

  private static RecordDatabase database;
  private static RecordReader reader;

  @Parameter TestDatabase kind;

  @BeforeParameterizedClassInvocation
  static void fill(TestDatabase kind, @TempDir Path directory) {
    database = kind.open(directory);
    CrowdedRecord.fill(database, ROWS, 1);
    reader = new RecordReader(database);
  }

  @AfterParameterizedClassInvocation
  static void close() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource({
    ",,, orders_by_time",
    "ada,,, orders_by_investor",
    ", small,, orders_by_market",
    ",, OPEN, orders_by_state",
    ", m, OPEN, orders_by_state"
  })
  void shouldReadAPageOfOrdersAndItsTotalWithoutAScan(
      String investorId, String marketId, OrderState state, String index) {
    OrderFilter filter = new OrderFilter(investorId, marketId, state, null, null, TimeRange.ALL);
    for (boolean newestFirst : new boolean[] {false, true}) {
      PageRequest page = new PageRequest(newestFirst, MIDDLE, 10);
      assertIndexed(reader -> new OrderQueries(reader).page(filter, page), index);
      assertIndexed(reader -> new OrderQueries(reader).pageUpTo(3L * ROWS, filter, page), index);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldReadAnAccountsPagesFromIndexes(boolean newestFirst) {
    PageRequest page = new PageRequest(newestFirst, MIDDLE, 5);
    assertIndexed(
        reader -> new DecisionQueries(reader).page(ACCOUNT, TimeRange.ALL, page),
        "decisions_by_time",
        "orders_by_decision",
        "activity_by_order");
    assertIndexed(
        reader -> new ActivityQueries(reader).page(ACCOUNT, TimeRange.ALL, page),
        "activity_by_time");
  }

  @Test
  void shouldFindOneDecisionAndTheOpenBlocksFromIndexes() {
    assertIndexed(
        reader -> new DecisionQueries(reader).find(ACCOUNT, 7, TimeRange.ALL),
        "decisions_by_sequence");
    OrderFilter open = new OrderFilter(null, null, OrderState.OPEN, null, null, TimeRange.ALL);
    assertIndexed(reader -> new OrderQueries(reader).blocks(open), "orders_by_state");
  }

  /** No step may look at many more rows than one account has. */
  private static void assertIndexed(Consumer<RecordReader> read, String... indexes) {
    String plans = String.join("\n", QueryPlans.of(database, read));
    for (String index : indexes) {
      assertThat(plans).containsIgnoringCase(index);
    }
    assertThat(ROWS_READ.matcher(plans).results().map(rows -> Integer.valueOf(rows.group(1))))
        .as(plans)
        .isNotEmpty()
        .allMatch(rows -> rows <= 2 * ACCOUNT_DECISIONS);
  }

  @Test
  void shouldEndAPageOfLargeRowsEarly() {
    execute(
        database,
        "UPDATE activity SET document = REPEAT('é', %d) WHERE investor_id = 'account-1' AND id < %d"
            .formatted(RowSelection.PAGE_BYTES / 6, 3 * ROWS / ACCOUNT_DECISIONS * 4));
    ActivityQueries activity = new ActivityQueries(reader);

    RowPage<ActivityRow> first =
        activity.page("account-1", TimeRange.ALL, new PageRequest(false, null, 1000)).page();
    RowPage<ActivityRow> rest =
        activity
            .page("account-1", TimeRange.ALL, new PageRequest(false, first.next(), 1000))
            .page();

    assertThat(first.rows()).hasSize(3);
    assertThat(rest.rows()).hasSize(ACCOUNT_DECISIONS - 3);
    assertThat(rest.next()).isNull();
  }

  @Test
  void shouldFindEitherOfTwoDecisionsWithOneSequence() {
    execute(database, "INSERT INTO markets VALUES ('v', 'm', '{}')");
    execute(
        database,
        "UPDATE decisions SET sequence = 1, problem = '{\"round\":' || sequence || '}'"
            + " WHERE investor_id = 'account-2' AND sequence IN (1, 9)");
    DecisionQueries decisions = new DecisionQueries(reader);
    TimeRange earlier = new TimeRange(null, START + 5 * INTERVAL_MILLIS);

    assertThat(decisions.problem("account-2", 1, TimeRange.ALL).orElseThrow())
        .asString(UTF_8)
        .isEqualTo("{\"market\":{},\"round\":9}");
    assertThat(decisions.problem("account-2", 1, earlier).orElseThrow())
        .asString(UTF_8)
        .isEqualTo("{\"market\":{},\"round\":1}");
  }

  @Test
  void shouldSeeAllTablesAsTheyWereAtItsFirstQuery() {
    String changed = "SELECT COUNT(*) FROM orders WHERE reason = 'changed'";
    long seen =
        reader.read(
            snapshot -> {
              snapshot.number("SELECT MAX(id) FROM decisions", List.of());
              execute(database, "UPDATE orders SET reason = 'changed' WHERE id = 1");
              return snapshot.number(changed, List.of());
            });
    long seenLater = reader.read(snapshot -> snapshot.number(changed, List.of()));

    assertThat(List.of(seen, seenLater)).containsExactly(0L, 1L);
  }

  @Test
  void shouldStopASlowQueryAndLeaveItsConnectionAsItWas() {
    String endless = "SELECT SUM(a.id + b.id + c.id) FROM orders a, orders b, orders c";

    assertThatThrownBy(
            () -> new RecordReader(database, 1).read(all -> all.number(endless, List.of())))
        .isInstanceOf(RecordUnavailableException.class)
        .hasMessageContaining("did not answer within 1 s");
    // The pool gives a thread the connection that it had last.
    database.withConnection(
        connection -> {
          try (Statement statement = connection.createStatement()) {
            assertThat(connection.getAutoCommit()).isTrue();
            assertThat(connection.getTransactionIsolation())
                .isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
            return assertThat(statement.getQueryTimeout()).isZero();
          }
        });
  }
}
