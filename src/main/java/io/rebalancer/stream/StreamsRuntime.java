package io.rebalancer.stream;

import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;

import io.rebalancer.avro.SchemaRegistry;
import io.rebalancer.book.BookSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts, monitors and stops this instance's Kafka Streams client. */
public final class StreamsRuntime implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsRuntime.class);
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(4);
  private static final Duration READINESS_STALL_LIMIT = Duration.ofSeconds(10);
  private static final Duration LIVENESS_POLL_LIMIT = Duration.ofMinutes(5);
  private static final Duration LIVENESS_COMMIT_LIMIT = Duration.ofMinutes(1);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final Settings settings;
  private final KafkaClients clients;
  private final TopicSetup topicSetup;
  private final TopicProducer producer;
  private final DataLossHandler dataLoss;
  private final WireCodec codec;
  private final InstanceId instanceId;
  private final StateFolder stateFolder;
  private final StreamClients streamClients;
  private final Statistics statistics;
  private final ExecutorService backgroundSolves;
  private final BookSettings bookSettings;
  private final CompletableFuture<ServiceException> failure = new CompletableFuture<>();
  private volatile @Nullable StartedStreams started;
  private volatile int books;
  private volatile @Nullable OptionalTopics optionalTopics;
  private volatile BooleanSupplier modelsHeld = () -> false;
  private boolean closed;

  private record StartedStreams(KafkaStreams streams, BrokerWatch broker) {}

  /** Checks the settings, and connects to nothing yet. */
  public StreamsRuntime(Settings settings) {
    this.settings = settings;
    clients = new KafkaClients(settings);
    topicSetup = new TopicSetup(settings);
    codec = WireCodec.of(settings);
    producer = new TopicProducer(clients);
    dataLoss = new DataLossHandler(settings, producer);
    backgroundSolves =
        Executors.newFixedThreadPool(
            StreamsProperties.threads(settings), StreamsRuntime::backgroundSolveThread);
    Duration retention = Duration.ofDays(settings.integer("activity-retention-days", 1, 36_500));
    bookSettings =
        BookSettings.live(backgroundSolves)
            .withActivityRetention(retention)
            .withWarmStartAudit(settings.flag("audit-warm-starts"));
    instanceId = InstanceId.claim(Path.of(settings.text("data-dir")));
    stateFolder = new StateFolder(settings, instanceId);
    streamClients = new StreamClients(instanceId.name(), settings.topics(), dataLoss, codec);
    statistics = new Statistics(streamClients::lag);
  }

  private static Thread backgroundSolveThread(Runnable work) {
    Thread thread = new Thread(work, "background-solver");
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Waits for the broker, looks for lost data, creates the missing topics, and starts processing.
   */
  public void start() throws InterruptedException {
    // Bad settings are reported before the wait for a broker.
    StreamsProperties.of(settings, instanceId.name());
    stateFolder.loadNativeLibrary();
    codec.output().register();
    Settings forStreams = settings;
    Set<String> existing = awaitBroker();
    TopicSetup.TopicLayout layout;
    try (Admin admin = clients.admin()) {
      DataLossCheck check = new DataLossCheck(admin, clients, settings.topics(), dataLoss);
      boolean hasRunBefore = check.run(existing);
      layout = topicSetup.ensure(admin, existing, dataLoss);
      if (hasRunBefore) {
        check.reportRecreatedTopics(existing);
        // Only a first start may skip existing records, whatever auto.offset.reset is set to.
        forStreams = settings.with("kafka.main.consumer.auto.offset.reset", "earliest");
      }
    }
    run(
        RebalancerTopology.build(
            settings.topics(), layout, bookSettings, statistics, dataLoss, this::openModels, codec),
        StreamsProperties.of(stateFolder.configure(forStreams, layout.books()), instanceId.name()),
        layout);
  }

  private ModelSource openModels() {
    return KafkaModelSource.open(clients, settings.topics().models(), modelsHeld);
  }

  /** Keeps new models from the books while the condition holds. Call it before {@link #start}. */
  public void holdModelsWhile(BooleanSupplier condition) {
    modelsHeld = condition;
  }

  private Set<String> awaitBroker() throws InterruptedException {
    int seconds = settings.integer("startup-wait-seconds");
    Instant deadline = Instant.now().plusSeconds(seconds);
    for (boolean first = true; ; first = false) {
      try {
        return clients.existingTopics(CONNECT_TIMEOUT);
      } catch (UnreachableBrokerException e) {
        if (Instant.now().isAfter(deadline)) {
          throw e;
        }
        if (first) {
          LOG.warn("Waiting up to {} s for a broker at {}.", seconds, clients.bootstrapServers());
        }
        Thread.sleep(250);
      }
    }
  }

  private synchronized void run(
      Topology topology, StreamsConfig config, TopicSetup.TopicLayout layout) {
    if (closed) {
      return;
    }
    optionalTopics = layout.optional();
    books = layout.books();
    KafkaStreams streams = withEmptyStores(topology, config);
    streams.setUncaughtExceptionHandler(this::onUncaughtException);
    streams.setStateListener(
        (now, before) -> {
          if (now == KafkaStreams.State.ERROR) {
            failure.complete(new ServiceException("Processing has stopped: see the log."));
          }
        });
    started =
        new StartedStreams(streams, new BrokerWatch(clients, layout.stateTopics(), this::fail));
    streams.start();
  }

  private KafkaStreams withEmptyStores(Topology topology, StreamsConfig config) {
    KafkaStreams streams;
    try {
      streams = new KafkaStreams(topology, config, streamClients);
    } catch (StreamsException e) {
      throw StateFolder.isDiskFailure(e) ? stateFolder.unusable(e) : e;
    }
    try {
      streams.cleanUp();
    } catch (StreamsException e) {
      streams.close();
      throw stateFolder.unusable(e);
    }
    return streams;
  }

  /**
   * Replaces the failed thread with one that resumes from the last commit, unless that would fail
   * in the same way. A fenced thread is replaced too: a broker that crashes during a rebalance
   * forgets which members had joined, and fences them.
   */
  private StreamThreadExceptionResponse onUncaughtException(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof ServiceException fatal) {
        return stop(fatal);
      }

      if (cause instanceof VirtualMachineError || cause instanceof AuthorizationException) {
        return stop(new ServiceException("Processing has stopped", cause));
      }
    }
    if (StateFolder.isDiskFailure(thrown)) {
      return stop(stateFolder.unusable(thrown));
    }
    LOG.warn("A stream thread failed, and a new one takes over.", thrown);
    LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    return REPLACE_THREAD;
  }

  private StreamThreadExceptionResponse stop(ServiceException reason) {
    failure.complete(reason);
    return SHUTDOWN_CLIENT;
  }

  /** Whether events are being processed now. */
  public boolean ready() {
    StartedStreams now = started;
    return now != null
        && now.streams.state() == KafkaStreams.State.RUNNING
        && now.broker.reachable()
        && streamClients.allPolledWithin(READINESS_STALL_LIMIT)
        && !streamClients.restoring()
        && !streamClients.commitsStalledFor(READINESS_STALL_LIMIT)
        && !failure.isDone();
  }

  /** Returns false if a restart would help. It would not help while the broker is down. */
  public boolean alive() {
    StartedStreams now = started;
    boolean stuck =
        now != null
            && now.broker.reachableFor(LIVENESS_POLL_LIMIT)
            && !streamClients.allPolledWithin(LIVENESS_POLL_LIMIT);
    boolean committing =
        now == null
            || !now.broker.reachableFor(LIVENESS_COMMIT_LIMIT)
            || !streamClients.commitsStalledFor(LIVENESS_COMMIT_LIMIT);
    return !failure.isDone() && !stuck && committing;
  }

  /** Reports a fatal failure, which stops the instance. */
  public void fail(ServiceException reason) {
    failure.complete(reason);
  }

  /** Completes, with the reason, if processing stops for good. */
  public CompletableFuture<ServiceException> failure() {
    return failure;
  }

  public String instanceId() {
    return instanceId.name();
  }

  /** The folder in {@code data-dir} that no other running instance uses. */
  public Path instanceFolder() {
    return instanceId.folder();
  }

  /** The number of books in the whole service, or 0 until the topics are set up. */
  public int books() {
    return books;
  }

  /** Which optional topics are in use. Empty until {@link #start} has set the topics up. */
  public Optional<OptionalTopics> optionalTopics() {
    return Optional.ofNullable(optionalTopics);
  }

  /** The books that are assigned to this instance, including any that it is still restoring. */
  public Set<Integer> assignedBooks() {
    return streamClients.assignedBooks();
  }

  /** Reads the allocations and orders topics as JSON, whatever their format. */
  public WireOutput wireOutput() {
    return codec.output();
  }

  /** Empty unless {@code schema-registry.url} is set. */
  public Optional<SchemaRegistry> schemaRegistry() {
    return Optional.ofNullable(codec.registry());
  }

  public Statistics statistics() {
    return statistics;
  }

  /** Commits, and leaves the group so that other instances take over at once. */
  @Override
  public synchronized void close() {
    closed = true;
    StartedStreams now = started;
    started = null;
    if (now != null) {
      now.broker.close();
      now.streams.close(
          CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
              .withTimeout(now.broker.reachable() ? STOP_TIMEOUT : Duration.ofSeconds(1)));
    }
    backgroundSolves.shutdownNow();
    codec.close();
    producer.close();
    instanceId.close();
  }
}
