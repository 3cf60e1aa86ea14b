package io.rebalancer.record.query;

import io.rebalancer.record.SqlText;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A booking, a report of an order's end, or a change of terms.
 *
 * @param key its time is the event's own
 * @param receivedAt in epoch milliseconds
 * @param user from the Kafka header {@code Rebalancer-User}; null without one
 * @param document its JSON; null for an unsubscribe
 */
public record ActivityRow(
    RowKey key,
    long receivedAt,
    String type,
    String status,
    @Nullable String activityId,
    @Nullable String orderId,
    @Nullable String user,
    @Nullable TopicPlace source,
    @Nullable String document)
    implements PagedRow {
  static final String COLUMNS =
      "id, occurred_at, received_at, type, status, activity_id, order_id, made_by,"
          + " source_topic, source_partition, source_offset, document";

  static ActivityRow read(ResultSet row) throws SQLException {
    return new ActivityRow(
        new RowKey(row.getLong("occurred_at"), row.getLong("id")),
        row.getLong("received_at"),
        row.getString("type"),
        row.getString("status"),
        SqlText.read(row, "activity_id"),
        SqlText.read(row, "order_id"),
        SqlText.read(row, "made_by"),
        TopicPlace.read(row, "source"),
        row.getString("document"));
  }

  @Override
  public long bytes() {
    return PagedRow.bytesOf(document, activityId, user);
  }
}
