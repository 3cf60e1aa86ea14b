package io.rebalancer.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * Fences the embedded broker's previous registration with the controller, before the broker
 * restarts.
 *
 * <p>Kafka 4.4 treats a partition that has no leader as deleted, and does not write transaction
 * markers to it. The transaction then hangs, or shares the outcome of its producer's next one. A
 * restarted broker would hit this bug: it still leads its partitions under the old registration,
 * and that registration is fenced just as the broker is ending the transactions that it found open.
 */
final class BrokerFencing {
  private static final int SESSION_MILLIS = 100;
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private BrokerFencing() {}

  /** Runs the controller alone until the broker's session has expired and it is fenced. */
  static void fenceLastRegistration(Properties broker) throws InterruptedException {
    Properties properties = new Properties();
    properties.putAll(broker);
    properties.put("broker.session.timeout.ms", Integer.toString(SESSION_MILLIS));
    properties.put("broker.heartbeat.interval.ms", Integer.toString(SESSION_MILLIS / 2));
    KafkaConfig config = KafkaConfig.fromProps(properties, false);
    ControllerServer controller = controller(config);
    try {
      controller.startup();
      Instant deadline = Instant.now().plus(TIMEOUT);
      KRaftMetadataCache metadata = controller.metadataCache();
      // The metadata image is empty until the whole metadata log has been read.
      while (metadata.currentImage().isEmpty() || metadata.hasAliveBroker(config.nodeId())) {
        if (Instant.now().isAfter(deadline)) {
          throw new ServiceException("Its last registration did not end.");
        }
        Thread.sleep(10);
      }
    } finally {
      controller.shutdown();
    }
  }

  private static ControllerServer controller(KafkaConfig config) {
    var stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            new Metrics(),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    return new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }
}
