package io.rebalancer.record;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Lets one instance at a time write to PostgreSQL. The lock ends with the transaction. */
final class FeedLock {
  /** The table's oid, so that records in two schemas of a database do not share a lock. */
  private static final String KEY = "'feed_position'::regclass::oid";

  /**
   * Also sets two options for the transaction. Table scans are off, since a plan that was cached
   * while a table was small would keep scanning it as it grows. The timeout frees the lock of a
   * client that freezes between statements.
   */
  private static final String ACQUIRE =
      "SELECT pg_try_advisory_xact_lock("
          + KEY
          + "::bigint), set_config('enable_seqscan', 'off', true),"
          + " set_config('idle_in_transaction_session_timeout', '10s', true)";

  /**
   * The timeout above misses a client that freezes in the middle of a batch, where the server does
   * not count as idle. A role may end its own sessions, and does not see the state of others'.
   */
  private static final String END_FROZEN_HOLDER =
      """
      SELECT pg_terminate_backend(a.pid) FROM pg_locks l JOIN pg_stat_activity a ON a.pid = l.pid
      WHERE l.locktype = 'advisory' AND l.granted AND l.database = a.datid
        AND l.classid = 0 AND l.objid = %s
        AND a.datname = current_database() AND a.usename = current_user
        AND a.wait_event_type = 'Client' AND a.state_change < now() - interval '5 seconds'"""
          .formatted(KEY);

  private FeedLock() {}

  /** Returns false at once if another instance has it. One that is frozen loses it. */
  static boolean tryAcquire(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      try (ResultSet row = statement.executeQuery(ACQUIRE)) {
        if (row.next() && row.getBoolean(1)) {
          return true;
        }
      }
      statement.execute(END_FROZEN_HOLDER);
      return false;
    }
  }
}
