package io.rebalancer.record.query;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Where a Kafka record is. */
public record TopicPlace(String topic, int partition, long offset) {
  /** Reads the three columns that have this prefix. */
  static @Nullable TopicPlace read(ResultSet row, String prefix) throws SQLException {
    String topic = row.getString(prefix + "_topic");
    return topic == null
        ? null
        : new TopicPlace(topic, row.getInt(prefix + "_partition"), row.getLong(prefix + "_offset"));
  }
}
