package io.rebalancer.record;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationInfoService;
import org.flywaydb.core.api.MigrationState;

/** Brings the database's schema to this release's version. */
final class RecordSchema {
  private static final String MIGRATIONS = "classpath:io/rebalancer/record/migration";

  private RecordSchema() {}

  static void migrate(DatabaseSettings settings) throws SQLException {
    HikariConfig config = settings.pool();
    if (!settings.isEmbedded()) {
      // An instance that freezes with Flyway's lock must not block the others.
      config.setConnectionInitSql("SET idle_in_transaction_session_timeout = '10s'");
    }
    try (HikariDataSource pool = new HikariDataSource(config)) {
      if (!settings.isEmbedded()) {
        requireUnicode(pool);
      }
      Flyway flyway =
          Flyway.configure(RecordSchema.class.getClassLoader())
              .dataSource(pool)
              .locations(MIGRATIONS)
              .failOnMissingLocations(true)
              .placeholders(Map.of("decimal", settings.isEmbedded() ? "DECFLOAT" : "NUMERIC"))
              .load();
      MigrationInfoService migrations = flyway.info();
      for (MigrationInfo applied : migrations.applied()) {
        if (applied.getState() == MigrationState.FUTURE_SUCCESS) {
          throw new RecordUnavailableException(
              "The record's database has version %s of the schema, from a later release: upgrade this instance."
                  .formatted(applied.getVersion()));
        }
      }
      if (Stream.of(migrations.applied())
          .anyMatch(each -> each.getState() == MigrationState.FAILED)) {
        // Only H2 keeps a failed migration, as after a full disk. It is safe to run again.
        flyway.repair();
        flyway.migrate();
      } else if (migrations.pending().length > 0) {
        flyway.migrate();
      } else {
        // Unlike a migration, this takes no lock.
        flyway.validate();
      }
    }
  }

  /** In another encoding, the first id with a character that it lacks would block the feed. */
  private static void requireUnicode(HikariDataSource pool) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SHOW server_encoding")) {
      row.next();
      if (!Set.of("UTF8", "SQL_ASCII").contains(row.getString(1))) {
        throw new RecordUnavailableException(
            "The record's database has the encoding " + row.getString(1) + ", but needs UTF8.");
      }
    }
  }
}
