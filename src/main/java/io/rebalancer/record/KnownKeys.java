package io.rebalancer.record;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/** Tells which of a batch's keys a table has already, with one query. */
final class KnownKeys<K> {
  private final String query;
  private final Class<K> type;
  private final Set<K> expected = new HashSet<>();
  private final Set<K> present = new HashSet<>();

  KnownKeys(String table, String column, Class<K> type) {
    this.query = "SELECT " + column + " FROM " + table + " WHERE " + column + " = ANY(?)";
    this.type = type;
  }

  void expect(K key) {
    expected.add(key);
  }

  void lookUp(Connection connection) throws SQLException {
    if (expected.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(query)) {
      String sqlType = type == UUID.class ? "uuid" : "varchar";
      statement.setArray(1, connection.createArrayOf(sqlType, expected.toArray()));
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          present.add(rows.getObject(1, type));
        }
      }
    }
  }

  /** Returns true once for an expected key that the table lacked. */
  boolean claim(K key) {
    return present.add(key);
  }
}
