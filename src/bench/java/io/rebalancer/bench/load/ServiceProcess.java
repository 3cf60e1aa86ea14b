package io.rebalancer.bench.load;

import static java.util.Objects.requireNonNull;

import io.rebalancer.cli.Main;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An instance of the service in a new JVM, with the same heap limit as this one. */
final class ServiceProcess implements AutoCloseable {
  private static final Pattern READY = Pattern.compile("Ready\\. HTTP is at (\\S+) ");
  private static final Pattern BACKLOG =
      Pattern.compile("^rebalancer_backlog_investors\\S* (\\S+)", Pattern.MULTILINE);

  /** Writing the metrics takes the instance some milliseconds. */
  private static final long SCRAPE_PAUSE_MILLIS = 50;

  private final Process process;
  private final Path log;

  static ServiceProcess ofThisBuild(Map<String, String> settings) throws IOException {
    String classPath = System.getProperty("java.class.path");
    return new ServiceProcess(List.of("-cp", classPath, Main.class.getName()), settings);
  }

  static ServiceProcess ofJar(Path jar, Map<String, String> settings) throws IOException {
    return new ServiceProcess(List.of("-jar", jar.toAbsolutePath().toString()), settings);
  }

  private ServiceProcess(List<String> program, Map<String, String> settings) throws IOException {
    Path folder = Files.createDirectories(Path.of(requireNonNull(settings.get("data-dir"))));
    log = Files.createTempFile(folder, "serve", ".log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx" + (Runtime.getRuntime().maxMemory() >> 20) + "m");
    command.addAll(program);
    command.add("serve");
    // Not in the project's folder, where an earlier release would read today's settings.
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    settings.forEach((key, value) -> builder.environment().put(variable(key), value));
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  private static String variable(String setting) {
    return "REBALANCER_" + setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
  }

  void requireAlive() {
    if (!process.isAlive()) {
      throw new IllegalStateException("An instance has ended:\n" + log());
    }
  }

  /** Waits until the instance is ready, and returns its address. */
  String awaitReady() {
    new Waiter(this::requireAlive)
        .untilNone("instances to start", () -> READY.matcher(log()).find() ? 0 : 1);
    return find(READY, log());
  }

  long backlog() {
    Waiter.sleep(SCRAPE_PAUSE_MILLIS);
    try (InputStream body = URI.create(awaitReady() + "/prometheus").toURL().openStream()) {
      String metrics = new String(body.readAllBytes(), StandardCharsets.UTF_8);
      return (long) Double.parseDouble(find(BACKLOG, metrics));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String find(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.find()) {
      throw new IllegalStateException("There is no " + pattern + " in:\n" + text);
    }
    return matcher.group(1);
  }

  private String log() {
    try {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGTERM, and waits for the end. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join();
    process.destroyForcibly().onExit().join();
  }
}
