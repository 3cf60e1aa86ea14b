package io.rebalancer.record;

import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Postgres;
import java.nio.file.Path;
import java.sql.Statement;
import java.util.Map;

/** The two databases, for a test with {@code @EnumSource}. */
public enum TestDatabase {
  H2,
  POSTGRESQL;

  /** The settings of a new, empty database. */
  public Settings create(Path dataDir) {
    return Settings.load(this == H2 ? Map.of() : Postgres.shared().newDatabase())
        .with("data-dir", dataDir.toString());
  }

  /** A new database with the schema, which the caller closes. */
  public RecordDatabase open(Path dataDir) {
    RecordDatabase database = new RecordDatabase(create(dataDir));
    database.open();
    return database;
  }

  public static void execute(RecordSource database, String sql) {
    database.withConnection(
        connection -> {
          try (Statement statement = connection.createStatement()) {
            return statement.execute(sql);
          }
        });
  }
}
