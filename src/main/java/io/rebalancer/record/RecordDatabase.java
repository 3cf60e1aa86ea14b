package io.rebalancer.record;

import com.zaxxer.hikari.HikariDataSource;
import io.rebalancer.stream.Settings;
import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.api.FlywayException;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The record's database: H2 in the data folder, or PostgreSQL at {@code database.url}. */
public final class RecordDatabase implements RecordSource, AutoCloseable {
  private final DatabaseSettings settings;
  private volatile @Nullable HikariDataSource pool;

  /** Checks the settings, and connects to nothing yet. */
  public RecordDatabase(Settings settings) {
    this.settings = new DatabaseSettings(settings);
  }

  /**
   * Connects, and migrates the schema.
   *
   * @throws RecordUnavailableException if that fails. It may be called again.
   */
  public void open() {
    close();
    HikariDataSource opened = new HikariDataSource(settings.pool());
    try {
      // The pool keeps this connection, so H2 stays open when the migration closes its own.
      opened.getConnection().close();
      RecordSchema.migrate(settings);
      pool = opened;
    } catch (SQLException | FlywayException e) {
      throw unavailable(e);
    } finally {
      if (pool == null) {
        opened.close();
      }
    }
  }

  @Override
  public <T> T withConnection(SqlWork<T> work) {
    HikariDataSource open = pool;
    if (open == null) {
      throw new RecordUnavailableException("The record's database is not open.");
    }
    try (Connection connection = open.getConnection()) {
      return work.run(connection);
    } catch (SQLException e) {
      throw unavailable(e);
    }
  }

  public boolean isEmbedded() {
    return settings.isEmbedded();
  }

  int acceptedGaps() {
    return settings.acceptedGaps();
  }

  /** Drops the cause, whose messages may hold the URL. */
  private RecordUnavailableException unavailable(Exception failure) {
    Throwable reported = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      reported = cause instanceof SQLException ? cause : reported;
    }
    boolean inUse =
        reported instanceof SQLException sql
            && sql.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1;
    String reason =
        inUse
            ? "another process has it open. Several instances need a database.url"
            : settings.redact(String.valueOf(reported.getMessage())).lines().findFirst().orElse("");
    return new RecordUnavailableException(
        "The record's database at %s cannot be used: %s."
            .formatted(settings.name(), reason.replaceAll("(; SQL statement:|[.\\s]+)$", "")));
  }

  @Override
  public void close() {
    HikariDataSource open = pool;
    pool = null;
    if (open != null) {
      open.close();
    }
  }
}
