package io.rebalancer.record.query;

import java.sql.Connection;
import java.sql.SQLException;

/** Where the queries differ between the two databases. */
enum Dialect {
  /** Its REPEATABLE READ takes each table's snapshot at another time. */
  H2(Connection.TRANSACTION_SERIALIZABLE, "DECFLOAT"),
  POSTGRESQL(Connection.TRANSACTION_REPEATABLE_READ, "NUMERIC");

  final int snapshotIsolation;
  final String decimal;

  Dialect(int snapshotIsolation, String decimal) {
    this.snapshotIsolation = snapshotIsolation;
    this.decimal = decimal;
  }

  static Dialect of(Connection connection) throws SQLException {
    return connection.getMetaData().getDatabaseProductName().equals("H2") ? H2 : POSTGRESQL;
  }

  /** H2 has too few statistics to choose well between indexes, so it is told. */
  String useIndex(String index) {
    return this == H2 ? " USE INDEX (" + index + ")" : "";
  }
}
