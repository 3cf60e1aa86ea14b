package io.rebalancer.record;

import java.sql.Connection;
import java.sql.SQLException;

/** Lends connections to the record's database. */
public interface RecordSource {
  /** Work on a connection, which starts in auto-commit mode. */
  @FunctionalInterface
  interface SqlWork<T> {
    T run(Connection connection) throws SQLException;
  }

  /**
   * Runs the work on the caller's thread, which it blocks.
   *
   * @throws RecordUnavailableException if the record cannot be served, or the database fails
   */
  <T> T withConnection(SqlWork<T> work);
}
