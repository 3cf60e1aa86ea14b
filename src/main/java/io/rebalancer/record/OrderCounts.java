package io.rebalancer.record;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.order.OrderState;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Keeps the table {@code order_counts} in step with one batch, so that no total needs a scan. */
final class OrderCounts {
  private record CountKey(String marketId, String state) {}

  private final Map<CountKey, Long> changes = new HashMap<>();

  /** The new state of each order that ends, by its id as it is stored. */
  private final Map<String, OrderState> ends = new HashMap<>();

  /** Who has reported each order's untracked end. All ids are as they are stored. */
  private final Map<String, Set<String>> untrackedEnds = new HashMap<>();

  void opened(String marketId) {
    add(marketId, OrderState.OPEN.name(), 1);
  }

  void ended(String orderId, OrderState state) {
    ends.put(SqlText.encode(orderId), state);
  }

  void endedIfOpen(String orderId, String investorId) {
    untrackedEnds
        .computeIfAbsent(SqlText.encode(orderId), id -> new HashSet<>())
        .add(SqlText.encode(investorId));
  }

  /** Call it when the batch's new orders are written, and its outcomes are not yet. */
  void write(Connection connection) throws SQLException {
    moveEnded(connection);
    SqlBatch missing =
        new SqlBatch(
            "INSERT INTO order_counts (market_id, state, orders) SELECT ?, ?, 0 WHERE NOT EXISTS"
                + " (SELECT 1 FROM order_counts WHERE market_id = ? AND state = ?)");
    SqlBatch sums =
        new SqlBatch(
            "UPDATE order_counts SET orders = orders + ? WHERE market_id = ? AND state = ?");
    changes.forEach(
        (key, change) -> {
          missing.add(key.marketId(), key.state(), key.marketId(), key.state());
          sums.add(change, key.marketId(), key.state());
        });
    missing.run(connection);
    sums.run(connection);
  }

  /** Each leaves the state that it has now, so a repeated outcome changes nothing. */
  private void moveEnded(Connection connection) throws SQLException {
    Set<String> orderIds = new HashSet<>(ends.keySet());
    orderIds.addAll(untrackedEnds.keySet());
    if (orderIds.isEmpty()) {
      return;
    }
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT order_id, investor_id, market_id, state FROM orders WHERE order_id = ANY(?)")) {
      query.setArray(1, connection.createArrayOf("varchar", orderIds.toArray()));
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          String marketId = SqlText.decode(row.getString("market_id"));
          add(marketId, row.getString("state"), -1);
          add(marketId, stateAfter(row), 1);
        }
      }
    }
  }

  private String stateAfter(ResultSet order) throws SQLException {
    String orderId = order.getString("order_id");
    OrderState outcome = ends.get(orderId);
    if (outcome != null) {
      return outcome.name();
    }
    String state = order.getString("state");
    boolean isReported =
        requireNonNull(untrackedEnds.get(orderId)).contains(order.getString("investor_id"));
    return isReported && state.equals(OrderState.OPEN.name()) ? OrderState.ENDED.name() : state;
  }

  private void add(String marketId, String state, long change) {
    changes.merge(new CountKey(marketId, state), change, Long::sum);
  }
}
