package io.rebalancer.record;

import io.rebalancer.store.RecordEntry.RecordedPart;
import java.io.ByteArrayOutputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Joins the parts of a large entry. Other books' entries may come between them, and a batch may end
 * there, so the first parts wait in the database.
 */
final class EntryParts {
  private EntryParts() {}

  /**
   * Returns the encoded entry with its last part, and null with the others.
   *
   * @throws IllegalStateException if an earlier part is missing
   */
  static byte @Nullable [] add(Connection connection, RecordedPart part) throws SQLException {
    UUID key = SqlBatch.key(part.key());
    if (part.index() < part.count() - 1) {
      new SqlBatch("DELETE FROM feed_parts WHERE entry_key = ? AND part = ?")
          .add(key, part.index())
          .run(connection);
      SqlBatch.insert("feed_parts", "entry_key, part, content")
          .add(key, part.index(), part.bytes())
          .run(connection);
      return null;
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    int found = 0;
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT content FROM feed_parts WHERE entry_key = ? ORDER BY part")) {
      query.setObject(1, key);
      try (ResultSet rows = query.executeQuery()) {
        for (; rows.next(); found++) {
          whole.writeBytes(rows.getBytes(1));
        }
      }
    }
    new SqlBatch("DELETE FROM feed_parts WHERE entry_key = ?").add(key).run(connection);
    if (found != part.index()) {
      throw new IllegalStateException("Its first parts are missing");
    }
    whole.writeBytes(part.bytes());
    return whole.toByteArray();
  }
}
