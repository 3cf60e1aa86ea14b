package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks that a broker responds, and that the changelog and the repartition topic have not been
 * deleted. Kafka Streams reports {@code RUNNING} either way.
 */
final class BrokerWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
  private static final int PERIOD_MILLIS = 500;
  private static final int TIMEOUT_MILLIS = 3_000;

  /**
   * A topic counts as deleted once it is missing this many times in a row, since a broker's
   * metadata may lag.
   */
  private static final int MAX_MISSES = 6;

  private final Admin admin;
  private final Map<String, Uuid> stateTopics;
  private final Consumer<ServiceException> onTopicDeleted;
  private final Map<String, Integer> misses = new HashMap<>();
  private final String address;
  private final Thread thread = new Thread(this::watch, "broker-watch");
  private volatile boolean reachable = true;
  private volatile long lastUnreachable = System.nanoTime();

  BrokerWatch(
      KafkaClients clients,
      Map<String, Uuid> stateTopics,
      Consumer<ServiceException> onTopicDeleted) {
    this.stateTopics = stateTopics;
    this.onTopicDeleted = onTopicDeleted;
    admin = clients.admin();
    address = clients.bootstrapServers();
    thread.setDaemon(true);
    thread.start();
  }

  boolean reachable() {
    return reachable;
  }

  boolean reachableFor(Duration time) {
    return System.nanoTime() - lastUnreachable > time.toNanos();
  }

  private void watch() {
    try {
      while (true) {
        Thread.sleep(PERIOD_MILLIS);
        boolean responds = brokerResponds();
        if (responds && !reachable) {
          LOG.info("The broker at {} is back.", address);
        } else if (!responds && reachable) {
          LOG.warn("The broker at {} does not answer. Waiting for it.", address);
        }
        reachable = responds;
        if (responds) {
          checkTopics();
        }
      }
    } catch (InterruptedException stopped) {
      admin.close(Duration.ZERO);
    }
  }

  private void checkTopics() throws InterruptedException {
    var options = new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS);
    for (var topic :
        admin.describeTopics(stateTopics.keySet(), options).topicNameValues().entrySet()) {
      String name = topic.getKey();
      boolean deleted;
      try {
        deleted = !topic.getValue().get().topicId().equals(stateTopics.get(name));
        misses.remove(name);
      } catch (ExecutionException e) {
        deleted =
            e.getCause() instanceof UnknownTopicOrPartitionException
                && misses.merge(name, 1, Integer::sum) >= MAX_MISSES;
      }
      if (deleted) {
        onTopicDeleted.accept(
            new ServiceException(
                "The topic "
                    + name
                    + " has been deleted, so accounts have been lost: see \"Lost data\" in docs/recovery.md."));
      }
    }
  }

  private boolean brokerResponds() throws InterruptedException {
    try {
      var options = new DescribeClusterOptions().timeoutMs(TIMEOUT_MILLIS);
      return !admin.describeCluster(options).nodes().get().isEmpty();
    } catch (ExecutionException e) {
      lastUnreachable = System.nanoTime();
      return false;
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
