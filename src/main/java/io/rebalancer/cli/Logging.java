package io.rebalancer.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.JsonEncoder;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.Encoder;
import io.rebalancer.stream.Settings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Applies the log settings. The log goes to standard error, one line an event. */
final class Logging {
  /** Omits stack traces, and replaces control characters so that an id cannot forge a log line. */
  private static final String LINE =
      "%d{HH:mm:ss} %-5level %replace(%msg %ex{0}){'[\\p{Cc}\\u2028\\u2029]+| $', ' '}%nopex%n";

  /**
   * Loggers that are off when the library level is ERROR. They log failures that they also throw or
   * that a client retries, and the service reports persistent failures itself.
   */
  private static final List<String> REDUNDANT =
      List.of(
          "org.apache.kafka.clients",
          "org.apache.kafka.common",
          "org.apache.kafka.streams",
          "org.apache.kafka.controller",
          "kafka.server.ControllerApis",
          "kafka.server.ReplicaManager",
          "com.zaxxer.hikari",
          "org.flywaydb",
          "state.change.logger");

  private Logging() {}

  static void apply(Settings settings) {
    Level own = level(settings, "log.level");
    Level libraries = level(settings, "log.library-level");
    boolean json = settings.choice("log.format", "text", "json").equals("json");

    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    Encoder<ILoggingEvent> encoder = json ? json() : text(own == Level.DEBUG);
    encoder.setContext(context);
    encoder.start();
    ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
    appender.setContext(context);
    appender.setTarget("System.err");
    appender.setEncoder(encoder);
    appender.start();

    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.detachAndStopAllAppenders();
    root.addAppender(appender);
    root.setLevel(libraries);
    context.getLogger("io.rebalancer").setLevel(own);
    for (String name : REDUNDANT) {
      context.getLogger(name).setLevel(libraries == Level.ERROR ? Level.OFF : libraries);
    }
  }

  private static Level level(Settings settings, String key) {
    return Level.toLevel(settings.choice(key, "ERROR", "WARN", "INFO", "DEBUG"));
  }

  private static Encoder<ILoggingEvent> text(boolean stackTraces) {
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setCharset(StandardCharsets.UTF_8);
    encoder.setPattern(stackTraces ? LINE + "%ex" : LINE);
    return encoder;
  }

  private static Encoder<ILoggingEvent> json() {
    JsonEncoder encoder = new JsonEncoder();
    encoder.setWithFormattedMessage(true);
    encoder.setWithMessage(false);
    encoder.setWithArguments(false);
    encoder.setWithContext(false);
    encoder.setWithSequenceNumber(false);
    encoder.setWithNanoseconds(false);
    encoder.setWithMDC(false);
    return encoder;
  }
}
