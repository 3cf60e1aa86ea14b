package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real process, with what it writes kept in files. */
public final class Program implements AutoCloseable {
  /** Far more than anything takes, so that a busy machine fails no test. */
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  /** {@code -Djar=FILE} runs the tests on another build. */
  static final Path JAR =
      Path.of(System.getProperty("jar", "target/rebalancer.jar")).toAbsolutePath();

  private final Process process;
  private final Path out;
  private final Path err;

  Program(Path folder, Map<String, String> environment, List<String> command) {
    try {
      out = Files.createTempFile(folder, "out", ".txt");
      err = Files.createTempFile(folder, "err", ".txt");
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("REBALANCER_"));
      builder.environment().putAll(environment);
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Runs the packaged jar from a folder that is not the project's, in a small heap. A service has 4
   * books unless the test says otherwise, since each book adds to the time of a start.
   */
  public static Program rebalancer(
      Path folder, Map<String, String> environment, Object... arguments) {
    Map<String, String> settings = new HashMap<>(environment);
    if (!Files.exists(folder.resolve("config/rebalancer.properties"))) {
      settings.putIfAbsent("REBALANCER_PARTITIONS", "4");
    }
    return fromJar(JAR, folder, settings, arguments);
  }

  /** Runs any build, such as an earlier release's, with that build's own defaults. */
  static Program fromJar(
      Path jar, Path folder, Map<String, String> environment, Object... arguments) {
    List<String> flags = jar.equals(JAR) ? ClassArchive.flags() : List.of();
    return new Program(folder, environment, command(flags, jar, arguments));
  }

  static List<String> command(List<String> flags, Path jar, Object... arguments) {
    List<String> command = new ArrayList<>();
    // These processes live for seconds, and the optimising compiler would take a core from them.
    command.addAll(
        List.of(jdkTool("java"), "-Xmx384m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(flags);
    command.addAll(List.of("-jar", jar.toString()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return command;
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  public Program awaitReady() {
    return awaitLog("Ready.");
  }

  public Program requireAlive() {
    assertThat(process.isAlive()).as(this::log).isTrue();
    return this;
  }

  Program awaitLog(String text) {
    assertThat(logs(text)).as("\"%s\" in the log:%n%s", text, log()).isTrue();
    return this;
  }

  /** Waits until the log has the text, and returns false if the process ends without it. */
  boolean logs(String text) {
    await().atMost(PATIENCE).until(() -> log().contains(text) || !process.isAlive());
    return log().contains(text);
  }

  /** The HTTP address of an instance that is ready. */
  public String url() {
    return "http://" + logged("HTTP is at \\D+([\\d.]+:\\d+)");
  }

  /** The broker's address, as a process that is ready gave it. */
  String broker() {
    return logged("Kafka (?:is )?at ([\\d.]+:\\d+)");
  }

  private String logged(String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(log());
    assertThat(matcher.find()).as(log()).isTrue();
    return matcher.group(1);
  }

  int exitCode() throws InterruptedException {
    return exitCode(PATIENCE);
  }

  int exitCode(Duration patience) throws InterruptedException {
    assertThat(process.waitFor(patience.toSeconds(), TimeUnit.SECONDS)).as(log()).isTrue();
    return process.exitValue();
  }

  /** Waits for a clean end, and gives the standard output. */
  public String result() throws InterruptedException {
    assertThat(exitCode()).as(log()).isZero();
    return output();
  }

  /** The standard output so far. */
  String output() {
    return read(out);
  }

  /** SIGTERM. */
  void terminate() {
    process.destroy();
  }

  /** SIGTERM, which must end it cleanly. */
  void stop() throws InterruptedException {
    terminate();
    assertThat(result()).isEmpty();
    assertThat(log()).contains("Stopped.");
  }

  /** SIGSTOP: what a long pause of the collector, or of the whole machine, does. */
  public void freeze() throws Exception {
    signal("STOP");
  }

  public void thaw() throws Exception {
    signal("CONT");
  }

  private void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  public String log() {
    return read(err);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    kill();
  }
}
