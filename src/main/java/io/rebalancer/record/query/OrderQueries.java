package io.rebalancer.record.query;

import static java.util.Comparator.comparing;

import io.rebalancer.book.order.OrderState;
import io.rebalancer.model.Side;
import io.rebalancer.record.SqlText;
import io.rebalancer.record.query.OrderBlock.BlockKey;
import io.rebalancer.record.query.RowSelection.TimeIndex;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads orders, by the time at which they went out. */
public final class OrderQueries {
  private static final int SLICE_ROWS = 250;

  private static final String BLOCK_KEY = "market_id, symbol, side, currency";
  private static final String BLOCK_SUMS =
      """
      , COUNT(*) AS order_count, SUM(shares) AS all_shares, SUM(filled_shares) AS all_filled,
      SUM(CASE WHEN state = 'OPEN' AND shares > filled_shares
        THEN shares - filled_shares ELSE 0 END) AS all_open,
      SUM(shares * CAST(reference_price AS %s)) AS all_value""";

  private final RecordReader reader;

  public OrderQueries(RecordReader reader) {
    this.reader = reader;
  }

  public RowPage.Counted<OrderRow> page(OrderFilter filter, PageRequest request) {
    return reader.read(
        snapshot ->
            new RowPage.Counted<>(
                page(snapshot, select(filter), request), count(snapshot, filter)));
  }

  /** No order that is recorded later has an id up to this one. */
  public long lastId() {
    return reader.read(snapshot -> snapshot.number("SELECT MAX(id) FROM orders", List.of()));
  }

  /** A page for an export, which ends however fast new orders come. See {@link #lastId}. */
  public RowPage<OrderRow> pageUpTo(long lastId, OrderFilter filter, PageRequest request) {
    return reader.read(
        snapshot -> page(snapshot, select(filter).where("id <= ?", lastId), request));
  }

  /** All the blocks, which are at most two for each asset, in an order that no locale changes. */
  public List<OrderBlock> blocks(OrderFilter filter) {
    List<OrderBlock> blocks =
        reader.read(
            snapshot ->
                select(filter)
                    .select(
                        snapshot,
                        BLOCK_KEY + BLOCK_SUMS.formatted(snapshot.dialect().decimal),
                        "GROUP BY " + BLOCK_KEY,
                        OrderQueries::block));
    return blocks.stream().sorted(comparing(OrderBlock::key, BlockKey.ORDER)).toList();
  }

  private static RowPage<OrderRow> page(
      RecordSnapshot snapshot, RowSelection selection, PageRequest request) throws SQLException {
    return RowSelection.page(
        request,
        SLICE_ROWS,
        slice -> selection.slice(snapshot, OrderRow.COLUMNS, slice, OrderRow::read));
  }

  private static long count(RecordSnapshot snapshot, OrderFilter filter) throws SQLException {
    String marketId = filter.marketId();
    OrderState state = filter.state();
    if (!filter.equals(new OrderFilter(null, marketId, state, null, null, TimeRange.ALL))) {
      return select(filter).count(snapshot);
    }
    return snapshot.number(
        "SELECT SUM(orders) FROM order_counts"
            + " WHERE market_id = COALESCE(?, market_id) AND state = COALESCE(?, state)",
        Arrays.asList(marketId, name(state)));
  }

  private static RowSelection select(OrderFilter filter) {
    return RowSelection.of(narrowestIndex(filter), filter.sent())
        .where("investor_id = ?", filter.investorId())
        .where("market_id = ?", filter.marketId())
        .where("state = ?", name(filter.state()))
        .where("symbol = ?", filter.symbol())
        .where("side = ?", name(filter.side()));
  }

  /** Most orders are filled, so that state narrows a selection less than a market does. */
  private static TimeIndex narrowestIndex(OrderFilter filter) {
    if (filter.investorId() != null) {
      return index("orders_by_investor", "investor_id");
    }
    if (filter.state() != null
        && (filter.marketId() == null || filter.state() != OrderState.FILLED)) {
      return index("orders_by_state", "state");
    }
    return filter.marketId() != null
        ? index("orders_by_market", "market_id")
        : index("orders_by_time", null);
  }

  private static TimeIndex index(String name, @Nullable String leading) {
    return new TimeIndex("orders", name, leading, "sent_at");
  }

  private static @Nullable String name(@Nullable Enum<?> constant) {
    return constant == null ? null : constant.name();
  }

  private static OrderBlock block(ResultSet row) throws SQLException {
    return new OrderBlock(
        new BlockKey(
            SqlText.decode(row.getString("market_id")),
            SqlText.decode(row.getString("symbol")),
            Side.valueOf(row.getString("side")),
            SqlText.read(row, "currency")),
        row.getLong("order_count"),
        row.getBigDecimal("all_shares"),
        row.getBigDecimal("all_filled"),
        row.getBigDecimal("all_open"),
        row.getBigDecimal("all_value"));
  }
}
