package io.rebalancer.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One statement, with the parameters of all the rows that it is to write. */
final class SqlBatch {
  private final String sql;
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  /** JSON, which unlike a {@code String} parameter is not escaped by {@link SqlText}. */
  record JsonText(@Nullable String text) {}

  SqlBatch(String sql) {
    this.sql = sql;
  }

  static SqlBatch insert(String table, String columns) {
    return new SqlBatch(
        "INSERT INTO %s (%s) VALUES (%s)"
            .formatted(table, columns, columns.replaceAll("\\w+", "?")));
  }

  /** An {@code entry_key}, which has the same small size whatever the text. */
  static UUID key(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
  }

  SqlBatch add(@Nullable Object... parameters) {
    rows.add(parameters);
    return this;
  }

  void run(Connection connection) throws SQLException {
    if (rows.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (@Nullable Object[] row : rows) {
        for (int i = 0; i < row.length; i++) {
          Object value = row[i];
          statement.setObject(
              i + 1,
              value instanceof String text
                  ? SqlText.encode(text)
                  : value instanceof JsonText json ? json.text() : value);
        }
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }
}
