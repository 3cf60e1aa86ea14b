package io.rebalancer.stream;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Feature;
import org.jspecify.annotations.Nullable;

/** A real one-node KRaft broker inside this process. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, Object> ONE_NODE =
      Map.of(
          "node.id", NODE,
          "process.roles", "broker,controller",
          "controller.listener.names", CONTROLLER,
          "offsets.topic.replication.factor", 1,
          "offsets.topic.num.partitions", 1,
          "transaction.state.log.replication.factor", 1,
          "transaction.state.log.min.isr", 1,
          "transaction.state.log.num.partitions", 1);

  /** With no other node to wait for, short waits are safe and make a restart quick. */
  private static final Map<String, Object> SHORT_WAITS =
      Map.of(
          "broker.heartbeat.interval.ms",
          500,
          "group.initial.rebalance.delay.ms",
          200,
          "transaction.abort.timed.out.transaction.cleanup.interval.ms",
          1_000,
          "add.partitions.to.txn.retry.backoff.ms",
          2,
          "controlled.shutdown.enable",
          false);

  private static final Map<String, Object> SMALL_FOOTPRINT =
      Map.of(
          "num.network.threads", 2,
          "num.io.threads", 3,
          "background.threads", 2,
          "group.coordinator.threads", 1,
          "log.cleaner.dedupe.buffer.size", 16 << 20,
          "log.retention.check.interval.ms", 30_000,
          "offsets.topic.segment.bytes", 16 << 20,
          "transaction.state.log.segment.bytes", 16 << 20);

  private final Path logs;
  private final String address;
  private final Properties properties = new Properties();
  private final DirectoryLock lock;
  private @Nullable KafkaRaftServer server;

  /** Checks that the port is free and locks the data folder. It starts nothing yet. */
  public EmbeddedBroker(Settings settings) {
    String host = settings.text("broker.host");
    int port = Ports.available(settings, "broker", "--broker-port");
    address = (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    Path folder = Path.of(settings.text("data-dir"), "broker").toAbsolutePath();
    logs = folder.resolve("logs");
    configure(settings);
    DirectoryLock acquired = DirectoryLock.tryAcquire(folder);
    if (acquired == null) {
      throw new ServiceException(
          "Another broker is using " + folder + ": stop it, or choose another --data-dir.");
    }
    lock = acquired;
  }

  private void configure(Settings settings) {
    properties.putAll(ONE_NODE);
    properties.putAll(SHORT_WAITS);
    properties.putAll(SMALL_FOOTPRINT);
    String controller = "127.0.0.1:" + Ports.free();
    properties.put("controller.quorum.voters", NODE + "@" + controller);
    properties.put("listeners", "CLIENTS://" + address + "," + CONTROLLER + "://" + controller);
    properties.put("inter.broker.listener.name", "CLIENTS");
    properties.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
    properties.put("log.dirs", logs.toString());
    // By default a group's offsets expire after a week, and every input would be read again.
    properties.put("offsets.retention.minutes", Duration.ofDays(3_650).toMinutes());
    // Never fence the running broker, however long it pauses. No other node could take over, and
    // fencing triggers the bug that BrokerFencing describes.
    properties.put("broker.session.timeout.ms", Integer.MAX_VALUE);
    int largest = new KafkaClients(settings).maxRecordBytes();
    properties.put("message.max.bytes", largest);
    // Without these two, one request or one well-compressed record could fill a small heap.
    properties.put("socket.request.max.bytes", (int) Math.min(Integer.MAX_VALUE, 2L * largest));
    properties.put("max.decompressed.message.bytes", largest);
    properties.putAll(settings.under("embedded."));
    properties.replaceAll((key, value) -> value.toString());
  }

  /** Whether a broker has run in the data folder that these settings name. */
  public static boolean hasData(Settings settings) {
    return Files.exists(Path.of(settings.text("data-dir"), "broker", "logs", "meta.properties"));
  }

  /** Where clients connect. */
  public String address() {
    return address;
  }

  /** Returns once clients can connect. */
  public synchronized void start() {
    try {
      KafkaConfig config = KafkaConfig.fromProps(properties, false);
      if (Files.exists(logs.resolve("meta.properties"))) {
        BrokerFencing.fenceLastRegistration(properties);
      } else {
        format();
      }
      server = new KafkaRaftServer(config, Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      throw new ServiceException("The broker could not start", e);
    }
  }

  private void format() throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setSupportedFeatures(Feature.PRODUCTION_FEATURES)
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(CONTROLLER)
        .addDirectory(logs.toString())
        .setMetadataLogDirectory(logs.toString())
        .run();
  }

  @Override
  public synchronized void close() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
      server = null;
    }
    lock.close();
  }
}
