package io.rebalancer.record.query;

import io.rebalancer.record.SqlText;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs queries that all see the record as it was at one moment. */
final class RecordSnapshot {
  @FunctionalInterface
  interface ColumnReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Dialect dialect;
  private final int timeoutSeconds;

  RecordSnapshot(Connection connection, Dialect dialect, int timeoutSeconds) {
    this.connection = connection;
    this.dialect = dialect;
    this.timeoutSeconds = timeoutSeconds;
  }

  Dialect dialect() {
    return dialect;
  }

  /** A parameter that is text is encoded as the columns are. */
  <T> List<T> rows(String sql, List<? extends @Nullable Object> parameters, ColumnReader<T> reader)
      throws SQLException {
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.size(); i++) {
        Object value = parameters.get(i);
        query.setObject(i + 1, value instanceof String text ? SqlText.encode(text) : value);
      }
      query.setQueryTimeout(timeoutSeconds);
      try (ResultSet row = query.executeQuery()) {
        List<T> rows = new ArrayList<>();
        while (row.next()) {
          rows.add(reader.read(row));
        }
        return rows;
      } finally {
        // H2 keeps it for the connection, which the feed may borrow next.
        if (dialect == Dialect.H2) {
          query.setQueryTimeout(0);
        }
      }
    }
  }

  /** The one value of an aggregate, with 0 for null. */
  long number(String sql, List<? extends @Nullable Object> parameters) throws SQLException {
    return rows(sql, parameters, row -> row.getLong(1)).get(0);
  }
}
