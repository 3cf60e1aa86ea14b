package io.rebalancer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Postgres;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordDatabaseTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void shouldOpenItsOwnSchemaAgainButNotThatOfALaterRelease(TestDatabase kind) {
    try (RecordDatabase database = kind.open(folder)) {
      database.open();
      int added =
          database.withConnection(
              connection ->
                  connection
                      .createStatement()
                      .executeUpdate(
                          """
                          INSERT INTO "flyway_schema_history" VALUES
                          (99, '99', 'later', 'SQL', 'V99__later.sql', 1, 'x', CURRENT_TIMESTAMP, 1, TRUE)
                          """));

      assertThat(added).isOne();
      assertThatThrownBy(database::open)
          .isInstanceOf(RecordUnavailableException.class)
          .hasMessageContaining("version 99 of the schema, from a later release");
    }
  }

  /** A kill leaves no row in the history, and an error leaves a failed one. */
  @ParameterizedTest
  @ValueSource(strings = {"DELETE FROM %s", "UPDATE %s SET \"success\" = FALSE"})
  void shouldFinishAMigrationThatH2CouldNotRollBack(String interruption) {
    try (RecordDatabase database = TestDatabase.H2.open(folder)) {
      database.withConnection(
          connection ->
              connection
                  .createStatement()
                  .execute(
                      "DROP TABLE feed_gaps; "
                          + interruption.formatted("\"flyway_schema_history\"")
                          + " WHERE \"version\" = '1'"));

      database.open();

      assertThat(new FeedStore(database).progress().gaps()).isZero();
      assertThat(Entries.rows(database, "SELECT next_id FROM feed_position")).containsExactly("1");
    }
  }

  @Test
  void shouldRefuseAnEncodingThatCannotHoldEveryId() {
    Settings settings =
        Settings.load(Postgres.shared().newDatabase("ENCODING LATIN1 TEMPLATE template0"));

    assertThatThrownBy(new RecordDatabase(settings)::open)
        .hasMessage("The record's database has the encoding LATIN1, but needs UTF8.");
  }

  @Test
  void shouldNameAWrongPasswordWithoutShowingIt() {
    Settings right = TestDatabase.POSTGRESQL.create(folder);
    Settings wrong = right.with("database.url", right.text("database.url") + "?password=hunter2");

    assertThatThrownBy(new RecordDatabase(wrong)::open)
        .hasMessageContaining("password authentication failed")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://me:hunter2@127.0.0.1/record",
        "jdbc:postgresql://me:hunter2@127.0.0.1:1/record",
        "jdbc:mysql://127.0.0.1/record?password=hunter2"
      })
  void shouldRefuseAUrlOfAnotherFormWithoutShowingIt(String url) {
    assertThatThrownBy(() -> new RecordDatabase(Settings.load(Map.of("database.url", url))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("jdbc:postgresql://HOST:PORT/DATABASE")
        .hasMessageNotContaining("hunter2");
  }
}
