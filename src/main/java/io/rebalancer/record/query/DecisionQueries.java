package io.rebalancer.record.query;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import io.rebalancer.record.RecordedProblem;
import io.rebalancer.record.query.RecordSnapshot.ColumnReader;
import io.rebalancer.record.query.RowSelection.TimeIndex;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads an investor's decisions, each with its orders and their fills. */
public final class DecisionQueries {
  private static final TimeIndex BY_TIME =
      new TimeIndex("decisions", "decisions_by_time", "investor_id", "decided_at");

  /** An allocation can be as large as a Kafka record, and have thousands of orders. */
  private static final int SLICE_ROWS = 20;

  private static final String ORDERS =
      "SELECT decision_id, " + OrderRow.COLUMNS + " FROM orders WHERE decision_id IN (%s)";

  /** An order's id in another investor's fill counts for nothing. */
  private static final String FILLS =
      "SELECT o.decision_id, a."
          + ActivityRow.COLUMNS.replace(", ", ", a.")
          + " FROM orders o%s JOIN activity a%s"
          + " ON a.order_id = o.order_id AND a.investor_id = o.investor_id"
          + " WHERE o.decision_id IN (%s) AND a.type = 'FILL'";

  private static final Comparator<RowKey> OLDEST_FIRST =
      comparingLong(RowKey::time).thenComparingLong(RowKey::id);

  private final RecordReader reader;

  public DecisionQueries(RecordReader reader) {
    this.reader = reader;
  }

  public RowPage.Counted<DecisionRow> page(
      String investorId, TimeRange range, PageRequest request) {
    RowSelection selection = RowSelection.of(BY_TIME, range).where("investor_id = ?", investorId);
    return reader.read(
        snapshot ->
            new RowPage.Counted<>(
                RowSelection.page(
                    request,
                    SLICE_ROWS,
                    slice ->
                        withOrders(
                            snapshot,
                            selection.slice(
                                snapshot, DecisionRow.COLUMNS, slice, DecisionRow::read))),
                selection.count(snapshot)));
  }

  /** A sequence starts again after lost state. Of two in the range, this finds the newer. */
  public Optional<DecisionRow> find(String investorId, long sequence, TimeRange range) {
    return reader.read(
        snapshot ->
            withOrders(
                    snapshot,
                    newest(
                        snapshot,
                        select(investorId, sequence, range),
                        DecisionRow.COLUMNS,
                        DecisionRow::read))
                .stream()
                .findFirst());
  }

  /** The problem of the decision that {@link #find} gives, as the document that solve takes. */
  public Optional<byte[]> problem(String investorId, long sequence, TimeRange range) {
    String columns = "problem, (SELECT document FROM markets WHERE version = market_version)";
    ColumnReader<Optional<byte[]>> document =
        row -> {
          String problem = row.getString(1);
          String market = row.getString(2);
          return problem == null || market == null
              ? Optional.empty()
              : Optional.of(RecordedProblem.withMarket(problem, market));
        };
    return reader.read(
        snapshot ->
            newest(snapshot, select(investorId, sequence, range), columns, document).stream()
                .flatMap(Optional::stream)
                .findFirst());
  }

  private static RowSelection select(String investorId, long sequence, TimeRange range) {
    return RowSelection.of(
            new TimeIndex("decisions", "decisions_by_sequence", null, "decided_at"), range)
        .where("investor_id = ?", investorId)
        .where("sequence = ?", sequence);
  }

  private static <T> List<T> newest(
      RecordSnapshot snapshot, RowSelection selection, String columns, ColumnReader<T> reader)
      throws SQLException {
    return selection.select(snapshot, columns, "ORDER BY id DESC LIMIT 1", reader);
  }

  private static List<DecisionRow> withOrders(RecordSnapshot snapshot, List<DecisionRow> decisions)
      throws SQLException {
    if (decisions.isEmpty()) {
      return decisions;
    }
    List<Long> ids = decisions.stream().map(decision -> decision.key().id()).toList();
    String places = String.join(", ", Collections.nCopies(ids.size(), "?"));
    Dialect dialect = snapshot.dialect();
    Map<Long, List<OrderRow>> orders =
        byDecision(snapshot, ORDERS.formatted(places), ids, OrderRow::read);
    Map<Long, List<ActivityRow>> fills =
        byDecision(
            snapshot,
            FILLS.formatted(
                dialect.useIndex("orders_by_decision"),
                dialect.useIndex("activity_by_order"),
                places),
            ids,
            ActivityRow::read);
    return decisions.stream()
        .map(
            decision ->
                decision.with(
                    orders.getOrDefault(decision.key().id(), List.of()),
                    fills.getOrDefault(decision.key().id(), List.of())))
        .toList();
  }

  private static <T extends PagedRow> Map<Long, List<T>> byDecision(
      RecordSnapshot snapshot, String sql, List<Long> ids, ColumnReader<T> reader)
      throws SQLException {
    return snapshot
        .rows(sql, ids, row -> Map.entry(row.getLong("decision_id"), reader.read(row)))
        .stream()
        .sorted(Comparator.comparing(row -> row.getValue().key(), OLDEST_FIRST))
        .collect(groupingBy(Map.Entry::getKey, mapping(Map.Entry::getValue, toList())));
  }
}
