package io.rebalancer.record.query;

import io.rebalancer.record.RecordSource;
import io.rebalancer.record.RecordUnavailableException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Gives each read a snapshot, and limits how long reads take and how many run at once. */
public final class RecordReader {
  private static final int TIMEOUT_SECONDS = 10;

  /** Fewer than the pool's connections, so that the feed never waits for one. */
  private static final int READS_AT_ONCE = 4;

  private static final int QUEUE_SECONDS = 3;
  private static final String QUERY_CANCELLED = "57014";

  @FunctionalInterface
  interface SnapshotWork<T> {
    T run(RecordSnapshot snapshot) throws SQLException;
  }

  private final RecordSource source;
  private final int timeoutSeconds;
  private final Semaphore turns = new Semaphore(READS_AT_ONCE, true);

  public RecordReader(RecordSource source) {
    this(source, TIMEOUT_SECONDS);
  }

  RecordReader(RecordSource source, int timeoutSeconds) {
    this.source = source;
    this.timeoutSeconds = timeoutSeconds;
  }

  <T> T read(SnapshotWork<T> work) {
    awaitTurn();
    try {
      return source.withConnection(connection -> inSnapshot(connection, work));
    } finally {
      turns.release();
    }
  }

  private void awaitTurn() {
    try {
      if (turns.tryAcquire(QUEUE_SECONDS, TimeUnit.SECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new RecordUnavailableException("The record's database is busy with other reads.");
  }

  /** The pool ends the transaction, and restores the connection's settings. */
  private <T> T inSnapshot(Connection connection, SnapshotWork<T> work) throws SQLException {
    Dialect dialect = Dialect.of(connection);
    // A server that hangs does not cancel its query either.
    connection.setNetworkTimeout(Runnable::run, (timeoutSeconds + 2) * 1000);
    connection.setTransactionIsolation(dialect.snapshotIsolation);
    connection.setAutoCommit(false);
    try {
      return work.run(new RecordSnapshot(connection, dialect, timeoutSeconds));
    } catch (SQLException e) {
      if (QUERY_CANCELLED.equals(e.getSQLState())) {
        throw new RecordUnavailableException(
            "The record's database did not answer within %d s. Select fewer rows, with from and to."
                .formatted(timeoutSeconds));
      }
      throw e;
    }
  }
}
