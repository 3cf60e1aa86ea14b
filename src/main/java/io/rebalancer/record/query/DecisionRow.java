package io.rebalancer.record.query;

import io.rebalancer.record.SqlText;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A batch of orders, with what explains it.
 *
 * @param key its time is when the orders went out
 * @param allocation its JSON, as it was published; null if it could not be recorded
 * @param fills of every status, in the order of their times
 */
public record DecisionRow(
    RowKey key,
    long sequence,
    CauseColumns cause,
    @Nullable String allocation,
    @Nullable String approvedBy,
    List<OrderRow> orders,
    List<ActivityRow> fills)
    implements PagedRow {
  static final String COLUMNS =
      "id, decided_at, sequence, cause_type, cause_activity_id, cause_topic, cause_partition,"
          + " cause_offset, cause_at, approved_by, allocation";

  /**
   * The event that led to a decision.
   *
   * @param timestamp in epoch milliseconds
   */
  public record CauseColumns(
      String type, @Nullable String activityId, @Nullable TopicPlace source, long timestamp) {}

  /** The decision's own row, with no orders or fills yet. */
  static DecisionRow read(ResultSet row) throws SQLException {
    return new DecisionRow(
        new RowKey(row.getLong("decided_at"), row.getLong("id")),
        row.getLong("sequence"),
        new CauseColumns(
            row.getString("cause_type"),
            SqlText.read(row, "cause_activity_id"),
            TopicPlace.read(row, "cause"),
            row.getLong("cause_at")),
        row.getString("allocation"),
        SqlText.read(row, "approved_by"),
        List.of(),
        List.of());
  }

  DecisionRow with(List<OrderRow> itsOrders, List<ActivityRow> itsFills) {
    return new DecisionRow(key, sequence, cause, allocation, approvedBy, itsOrders, itsFills);
  }

  @Override
  public long bytes() {
    return PagedRow.bytesOf(allocation, approvedBy)
        + orders.stream().mapToLong(OrderRow::bytes).sum()
        + fills.stream().mapToLong(ActivityRow::bytes).sum();
  }
}
