package io.rebalancer.record;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.micrometer.core.instrument.MeterRegistry;
import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Requires;
import io.rebalancer.record.RecordStatus.RecordState;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.ServiceException;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.StreamsRuntime;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the feeder in the background, and lends the API connections while the record is whole. */
@Context
@Requires(beans = StreamsRuntime.class)
public final class RecordService implements RecordSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordService.class);
  private static final Duration IDLE = Duration.ofMillis(100);
  private static final Duration CATCH_UP_WAIT = Duration.ofSeconds(5);
  private static final Duration CATCH_UP_POLL = Duration.ofMillis(10);
  private static final int WAIT_SECONDS = 10;
  private static final String SEVERAL_INSTANCES =
      "The record is off: several instances are running, and they share no database."
          + " Set database.url on each (see docs/record.md).";

  private final StreamsRuntime runtime;
  private final KafkaClients clients;
  private final InstanceCensus census;
  private final RecordMeters meters;
  private final String topic;
  private final RecordDatabase database;
  private final Thread thread = new Thread(this::run, "record-feeder");
  private final CountDownLatch started = new CountDownLatch(1);
  private final CountDownLatch stopped = new CountDownLatch(1);

  private volatile RecordStatus withoutFeeder = RecordStatus.STARTING;
  private volatile @Nullable RecordFeeder feeder;

  RecordService(
      Settings settings,
      StreamsRuntime runtime,
      KafkaClients clients,
      InstanceCensus census,
      MeterRegistry registry) {
    this.runtime = runtime;
    this.clients = clients;
    this.census = census;
    meters = new RecordMeters(registry);
    topic = settings.topics().record();
    database = new RecordDatabase(settings);
  }

  /** Throws for settings that can never work. Inside Micronaut, the error would be wrapped. */
  public static void checkSettings(Settings settings) {
    DatabaseSettings unused = new DatabaseSettings(settings);
  }

  @PostConstruct
  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    // Opening the database takes seconds of a core, which the start needs more.
    while (!runtime.ready()) {
      if (!pause(IDLE)) {
        return;
      }
    }
    if (!runtime.optionalTopics().orElseThrow().record()) {
      turnOff("The record is off, since the topic " + topic + " cannot be used: see the log.");
      return;
    }
    boolean hasWarned = false;
    do {
      if (!lacksSharedDatabase()) {
        if (hasWarned) {
          hasWarned = false;
          LOG.info("The record is on again, since this instance is alone.");
        }
        feed();
      } else {
        turnOff(SEVERAL_INSTANCES);
        if (!hasWarned) {
          hasWarned = true;
          LOG.warn(SEVERAL_INSTANCES);
        }
      }
    } while (pause(IDLE));
  }

  private boolean lacksSharedDatabase() {
    return database.isEmbedded() && census.hasOtherInstances();
  }

  private void turnOff(String reason) {
    withoutFeeder = new RecordStatus(RecordState.OFF, reason);
    started.countDown();
  }

  private void feed() {
    try (RecordFeeder running = new RecordFeeder(new RecordTopic(clients, topic), database)) {
      feeder = running;
      meters.show(running);
      while (!lacksSharedDatabase() && pause(running.step())) {
        RecordState state = running.status().state();
        if (state != RecordState.STARTING && state != RecordState.CATCHING_UP) {
          started.countDown();
        }
      }
    } catch (KafkaException | ServiceException noClient) {
      // The broker's name does not resolve just now, or the stop has interrupted a close.
      LOG.debug("The record's Kafka clients failed.", noClient);
    } finally {
      feeder = null;
      meters.hide();
    }
  }

  /** Returns false once the service is stopping. */
  private boolean pause(Duration time) {
    try {
      return !stopped.await(time.toMillis(), MILLISECONDS);
    } catch (InterruptedException e) {
      return false;
    }
  }

  RecordStatus status() {
    RecordFeeder running = feeder;
    return running == null ? withoutFeeder : running.status();
  }

  int gaps() {
    RecordFeeder running = feeder;
    return running == null ? 0 : running.gaps();
  }

  @Override
  public <T> T withConnection(SqlWork<T> work) {
    requireServing();
    return database.withConnection(work);
  }

  /**
   * Waits until the database has all that the books have committed so far.
   *
   * @throws RecordUnavailableException if that takes more than a few seconds
   */
  public void awaitCurrent() {
    requireServing();
    RecordFeeder running = feeder;
    if (running == null) {
      throw new RecordUnavailableException("The record has just been turned off.");
    }
    long end = running.topicEnd();
    long deadline = System.nanoTime() + CATCH_UP_WAIT.toNanos();
    while (!running.hasReached(end)) {
      if (System.nanoTime() - deadline > 0 || !pause(CATCH_UP_POLL)) {
        throw new RecordUnavailableException(
            "The record is at least %.0f s behind the books, so an answer would be partial."
                .formatted(Math.max(running.lagSeconds(), (double) CATCH_UP_WAIT.toSeconds())));
      }
      requireServing();
    }
  }

  /** Just after the start, it waits some seconds for the database to open. */
  private void requireServing() {
    try {
      boolean unused = started.await(WAIT_SECONDS, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    String reason = status().reason();
    if (reason != null) {
      throw new RecordUnavailableException(reason);
    }
  }

  /** Waits only briefly for the feeder: whatever it has not committed is read again. */
  @PreDestroy
  @Override
  public void close() {
    stopped.countDown();
    // H2 may fail a statement on an interrupt, and cannot roll a migration back.
    if (!database.isEmbedded()) {
      thread.interrupt();
    }
    try {
      thread.join(database.isEmbedded() ? 10_000 : 1_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
