package io.rebalancer.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.Order;
import io.rebalancer.json.OrderJson;
import io.rebalancer.model.Side;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.SourceOffset;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Small entries of the record topic, and a look at the rows that they become. */
final class Entries {
  private Entries() {}

  /** Each order buys 10 A. */
  static RecordedDecision decision(String investorId, long sequence, String... orderIds) {
    return new RecordedDecision(
        "v1",
        new DecisionCause(DecisionCause.CauseType.PRICES, null, "prices", 0, 5, 999),
        null,
        1_000,
        "{\"sequence\":" + sequence + "}",
        "{\"prices\":{}}",
        Stream.of(orderIds)
            .map(
                id ->
                    new Order(
                        id,
                        investorId,
                        "toy",
                        sequence,
                        "A",
                        Side.BUY,
                        BigDecimal.TEN,
                        20.5,
                        null,
                        1_000,
                        List.of()))
            .map(order -> new String(OrderJson.write(order), UTF_8))
            .toList());
  }

  static RecordedActivity fill(
      String key, String investorId, String orderId, String status, String shares) {
    return fill(
        key,
        investorId,
        orderId,
        status,
        new FilledShares("A", "BUY", new BigDecimal(shares), false));
  }

  static RecordedActivity fill(
      String key, String investorId, String orderId, String status, FilledShares fill) {
    return new RecordedActivity(
        key,
        investorId,
        "FILL",
        status,
        2_000,
        2_001,
        "f",
        null,
        new SourceOffset("activity", 0, 7),
        orderId,
        fill,
        "{}");
  }

  /** Each row's columns, decoded and joined by a bar. */
  static List<String> rows(RecordSource database, String query) {
    return database.withConnection(
        connection -> {
          List<String> rows = new ArrayList<>();
          try (Statement statement = connection.createStatement();
              ResultSet row = statement.executeQuery(query)) {
            while (row.next()) {
              List<String> cells = new ArrayList<>();
              for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                Object cell = row.getObject(i);
                cells.add(
                    cell instanceof BigDecimal number
                        ? number.stripTrailingZeros().toPlainString()
                        : SqlText.decode(String.valueOf(cell)));
              }
              rows.add(String.join("|", cells));
            }
          }
          return rows;
        });
  }

  static List<String> allRows(RecordSource database) {
    return Stream.of(
            "markets", "decisions", "orders", "activity", "pauses", "feed_parts", "feed_gaps")
        .flatMap(table -> rows(database, "SELECT * FROM " + table + " ORDER BY 1").stream())
        .toList();
  }
}
