package io.rebalancer.record;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.store.LaterFormatException;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntry.RecordedPart;
import io.rebalancer.store.RecordEntryCodec;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the record topic's values to the database. Each write moves the position in the same
 * transaction, and only from where the writer expects it, so no value is written twice.
 */
final class FeedStore {
  private static final String MARK_LAST_VALUE =
      "UPDATE feed_position SET last_offset = ?, last_hash = ?";

  private final RecordDatabase database;

  /** A Kafka record of the topic. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record TopicValue(long offset, byte[] bytes) {}

  /**
   * What the database has.
   *
   * @param lastValue null if none has been read since the position last jumped
   * @param gaps how often entries have been found missing
   * @param lastGap the newest such finding, as a sentence
   */
  record FeedProgress(
      FeedPosition position, @Nullable ValueMark lastValue, int gaps, @Nullable String lastGap) {}

  private interface RowSource {
    void addTo(RowWriter rows, Connection connection) throws SQLException;
  }

  FeedStore(RecordDatabase database) {
    this.database = database;
  }

  FeedProgress progress() {
    return database.withConnection(
        connection -> {
          try (Statement statement = connection.createStatement();
              ResultSet row =
                  statement.executeQuery(
                      """
                      SELECT topic, topic_id, next_offset, last_offset, last_hash,
                        (SELECT COUNT(*) FROM feed_gaps) AS gaps,
                        (SELECT description FROM feed_gaps ORDER BY id DESC LIMIT 1) AS last_gap
                      FROM feed_position""")) {
            return new FeedProgress(
                position(row), lastValue(row), row.getInt("gaps"), SqlText.read(row, "last_gap"));
          }
        });
  }

  private static FeedPosition position(ResultSet row) throws SQLException {
    row.next();
    return new FeedPosition(
        requireNonNullElse(row.getString("topic"), ""),
        requireNonNullElse(row.getString("topic_id"), ""),
        row.getLong("next_offset"));
  }

  private static @Nullable ValueMark lastValue(ResultSet row) throws SQLException {
    long offset = row.getLong("last_offset");
    return row.wasNull() ? null : new ValueMark(offset, row.getLong("last_hash"));
  }

  /**
   * Writes the values from a position up to an offset.
   *
   * @return false, with nothing written, if another instance is writing or has moved the position
   * @throws RecordUnavailableException if the database fails, or a later release wrote a value
   */
  boolean append(FeedPosition from, long nextOffset, List<TopicValue> values) {
    return move(
        from,
        from.at(nextOffset),
        (rows, connection) -> {
          for (TopicValue value : values) {
            add(rows, connection, from.topic(), value);
          }
          if (!values.isEmpty()) {
            ValueMark last = ValueMark.of(values.get(values.size() - 1));
            new SqlBatch(MARK_LAST_VALUE).add(last.offset(), last.hash()).run(connection);
          }
        });
  }

  /**
   * Moves the position without reading, and returns false as {@link #append} does.
   *
   * @param gap what the record lacks as a result; null if nothing
   */
  boolean jump(FeedPosition from, FeedPosition to, @Nullable String gap) {
    return move(
        from,
        to,
        (rows, connection) -> {
          new SqlBatch(MARK_LAST_VALUE).add(null, null).run(connection);
          if (gap != null) {
            rows.addGap(gap);
          }
        });
  }

  private static void add(RowWriter rows, Connection connection, String topic, TopicValue value)
      throws SQLException {
    try {
      RecordEntry entry = RecordEntryCodec.decode(value.bytes());
      if (entry instanceof RecordedPart part) {
        byte[] whole = EntryParts.add(connection, part);
        if (whole == null) {
          return;
        }
        entry = RecordEntryCodec.decode(whole);
      }
      rows.add(entry);
    } catch (LaterFormatException e) {
      throw new RecordUnavailableException(
          "A later release wrote offset %d of %s, so this instance cannot feed the record: upgrade it."
              .formatted(value.offset(), topic));
    } catch (RuntimeException damaged) {
      // It would fail again, and keep all later entries out.
      rows.addGap(
          "Offset %d of %s cannot be read (%s)."
              .formatted(value.offset(), topic, damaged.getMessage()));
    }
  }

  /** The pool rolls back a transaction that is left open. */
  private boolean move(FeedPosition from, FeedPosition to, RowSource source) {
    return database.withConnection(
        connection -> {
          connection.setAutoCommit(false);
          if (!database.isEmbedded() && !FeedLock.tryAcquire(connection)) {
            return false;
          }
          RowWriter rows;
          try (Statement statement = connection.createStatement();
              ResultSet row = statement.executeQuery("SELECT * FROM feed_position FOR UPDATE")) {
            if (!position(row).equals(from)) {
              return false;
            }
            rows = new RowWriter(row.getLong("next_id"));
          }
          source.addTo(rows, connection);
          new SqlBatch(
                  "UPDATE feed_position SET topic = ?, topic_id = ?, next_offset = ?, next_id = ?")
              .add(to.topic(), to.topicId(), to.offset(), rows.write(connection))
              .run(connection);
          connection.commit();
          return true;
        });
  }
}
