package io.rebalancer.testing;

import io.rebalancer.stream.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A real PostgreSQL server, on a free loopback port and in a temporary folder. */
public final class Postgres implements AutoCloseable {
  public static final String USER = "rebalancer";
  public static final String PASSWORD = "pg-test-secret";

  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");
  private static Postgres shared;

  private final Path programs = Shared.postgresPrograms();
  private final int port = Ports.free();
  private final AtomicInteger databases = new AtomicInteger();
  private final Thread onExit = new Thread(this::remove);
  private final Path folder;
  private Process server;

  /** One server for all the tests of this JVM that do it no harm. It ends with the JVM. */
  public static synchronized Postgres shared() {
    if (shared == null) {
      shared = start();
    }
    return shared;
  }

  /** Skips the test where PostgreSQL is not installed. */
  public static Postgres start() {
    try {
      return new Postgres();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Postgres() throws IOException {
    folder = Files.createTempDirectory("postgres");
    Runtime.getRuntime().addShutdownHook(onExit);
    Files.writeString(folder.resolve("password"), PASSWORD);
    if (IS_ROOT) {
      new ProcessBuilder("chown", "-R", "nobody", folder.toString()).start().onExit().join();
    }
    Process init =
        launch(
            "initdb", "-D data -E UTF8 --no-locale --no-sync -A md5 --pwfile=password -U " + USER);
    if (init.onExit().join().exitValue() != 0) {
      throw new IOException("initdb failed: " + Files.readString(folder.resolve("log")));
    }
    restart();
  }

  /** PostgreSQL refuses to run as root. Unlike su, setpriv leaves no process in between. */
  private Process launch(String program, String arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if (IS_ROOT) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
    }
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments.split(" ")));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
        .start();
  }

  /** Creates an empty database, and returns the service's settings for it. */
  public Map<String, String> newDatabase() {
    return newDatabase("");
  }

  /** The same, with options of {@code CREATE DATABASE}. */
  public Map<String, String> newDatabase(String options) {
    String name = "record" + databases.incrementAndGet();
    try (Connection connection = connect(url("postgres"));
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name + " " + options);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return Map.of("database.url", url(name), "database.user", USER, "database.password", PASSWORD);
  }

  public static Connection connect(String url) throws SQLException {
    return DriverManager.getConnection(url, USER, PASSWORD);
  }

  private String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database;
  }

  /** Kills the server if it runs, and returns once it takes connections again, on the same port. */
  public synchronized void restart() {
    kill();
    Awaitility.await("PostgreSQL, whose log is in " + folder)
        .atMost(Duration.ofMinutes(2))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(SQLException.class)
        .untilAsserted(
            () -> {
              // It gives up if a killed process has not yet let go of its shared memory.
              if (server == null || !server.isAlive()) {
                // A killed process loses nothing without fsync: only a killed machine would.
                server =
                    launch(
                        "postgres",
                        "-D data -h 127.0.0.1 -F --unix_socket_directories= --dynamic_shared_memory_type=mmap -p "
                            + port);
              }
              connect(url("postgres")).close();
            });
  }

  /** As {@code kill -9} of all its processes. */
  public synchronized void kill() {
    if (server != null) {
      signal("KILL");
      server.onExit().join();
      server = null;
    }
  }

  /** Stops all its processes, and leaves their connections open. */
  public synchronized void freeze() {
    signal("STOP");
  }

  public synchronized void thaw() {
    signal("CONT");
  }

  private void signal(String name) {
    if (server != null && server.isAlive()) {
      // Stopped first, so that it starts no process that the list would miss.
      send("STOP", Stream.of(server.toHandle()));
      send(name, Stream.concat(server.descendants(), Stream.of(server.toHandle())));
    }
  }

  private static void send(String signal, Stream<ProcessHandle> processes) {
    List<String> ids = processes.map(process -> String.valueOf(process.pid())).toList();
    try {
      new ProcessBuilder("sh", "-c", "kill -" + signal + " " + String.join(" ", ids))
          .start()
          .onExit()
          .join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(onExit);
    remove();
  }

  private synchronized void remove() {
    if (server != null) {
      // An immediate shutdown, which unlike a kill frees the shared memory.
      thaw();
      signal("QUIT");
      thaw();
      server.onExit().join();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
