package io.rebalancer.record;

import com.zaxxer.hikari.HikariConfig;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.Settings;
import java.nio.file.Path;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.postgresql.Driver;

/** Which database holds the record, and how to connect to it. */
final class DatabaseSettings {
  /** The driver would log a faulty URL, password and all. The field keeps the level from the GC. */
  private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

  /**
   * The service closes the database itself, after the feeder. H2 would copy each error, with its
   * data, to a trace file.
   */
  private static final String H2_OPTIONS =
      ";DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0;COMPRESS=TRUE";

  /** More than the API reads with at once, so that the feeder never waits for one. */
  private static final int CONNECTIONS = 6;

  private final String url;
  private final String user;
  private final String password;
  private final int acceptedGaps;
  private final Path file;
  private final String name;

  /** Throws {@link InvalidInputException} for settings that can never work. */
  DatabaseSettings(Settings settings) {
    url = settings.text("database.url");
    user = settings.text("database.user");
    password = settings.text("database.password");
    acceptedGaps = settings.integer("database.accepted-gaps");
    file =
        Path.of(settings.text("data-dir"), "record", settings.text("application-id"))
            .toAbsolutePath();
    if (isEmbedded() && !(user + password).isEmpty()) {
      throw new InvalidInputException(
          "", "The settings database.user and database.password need a database.url.");
    }
    name = isEmbedded() ? file + ".mv.db" : serverName(url);
  }

  private static String serverName(String url) {
    DRIVER_LOG.setLevel(Level.OFF);
    Properties parts = Driver.parseURL(url, null);
    // The driver would take USER:PASSWORD@HOST for a host, and name it in its errors.
    if (parts == null || parts.getProperty("PGHOST").contains("@")) {
      throw new InvalidInputException(
          "",
          "The setting database.url must have the form jdbc:postgresql://HOST:PORT/DATABASE,"
              + " or be empty for the embedded database.");
    }
    return "%s:%s/%s"
        .formatted(
            parts.getProperty("PGHOST"),
            parts.getProperty("PGPORT"),
            parts.getProperty("PGDBNAME", ""));
  }

  boolean isEmbedded() {
    return url.isEmpty();
  }

  /** With more gaps than this, the record is not served. */
  int acceptedGaps() {
    return acceptedGaps;
  }

  /** The file or the server, with no secret. */
  String name() {
    return name;
  }

  /** A pool that connects only when it is first asked to. */
  HikariConfig pool() {
    HikariConfig pool = new HikariConfig();
    pool.setPoolName("record");
    pool.setMaximumPoolSize(CONNECTIONS);
    pool.setMinimumIdle(1);
    pool.setInitializationFailTimeout(-1);
    pool.setConnectionTimeout(5_000);
    pool.setValidationTimeout(2_000);
    if (isEmbedded()) {
      if (name.contains(";")) {
        throw new RecordUnavailableException(
            "The embedded database cannot be kept in a data-dir whose path has a semicolon.");
      }
      // Without "retry:", an interrupt of one reading thread would close the file for all.
      pool.setJdbcUrl("jdbc:h2:retry:" + file + H2_OPTIONS);
      pool.setDriverClassName(org.h2.Driver.class.getName());
      // The database would close, and lose its cache, whenever its last connection was retired.
      pool.setMaxLifetime(0);
      return pool;
    }
    pool.setJdbcUrl(url);
    pool.setDriverClassName(Driver.class.getName());
    pool.setUsername(user.isEmpty() ? null : user);
    pool.setPassword(password.isEmpty() ? null : password);
    // The URL's own parameters override these.
    pool.addDataSourceProperty("ApplicationName", "rebalancer");
    pool.addDataSourceProperty("connectTimeout", "4");
    pool.addDataSourceProperty("socketTimeout", "30");
    pool.addDataSourceProperty("tcpKeepAlive", "true");
    pool.addDataSourceProperty("reWriteBatchedInserts", "true");
    pool.addDataSourceProperty("logServerErrorDetail", "false");
    return pool;
  }

  /** Removes the secrets from a library's message. */
  String redact(String message) {
    String safe = url.isEmpty() ? message : message.replace(url, name);
    return password.isEmpty() ? safe : safe.replace(password, "***");
  }
}
