package io.rebalancer.record.query;

import io.rebalancer.book.order.OrderState;
import io.rebalancer.record.SqlText;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * An order, and what has become of it.
 *
 * @param document its JSON, as on the orders topic
 * @param endedAt in epoch milliseconds; null while it is open
 */
public record OrderRow(
    RowKey key,
    String document,
    OrderState state,
    BigDecimal filledShares,
    @Nullable Long endedAt,
    @Nullable String reason)
    implements PagedRow {
  static final String COLUMNS = "id, sent_at, document, state, filled_shares, ended_at, reason";

  static OrderRow read(ResultSet row) throws SQLException {
    return new OrderRow(
        new RowKey(row.getLong("sent_at"), row.getLong("id")),
        row.getString("document"),
        OrderState.valueOf(row.getString("state")),
        row.getBigDecimal("filled_shares"),
        row.getObject("ended_at", Long.class),
        SqlText.read(row, "reason"));
  }

  @Override
  public long bytes() {
    return PagedRow.bytesOf(document, reason);
  }
}
