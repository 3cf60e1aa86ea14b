package io.rebalancer.stream;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Knows whether a broker answers. Kafka Streams says it is running whether one does or not. */
final class BrokerWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
  private static final int PERIOD_MILLIS = 500;
  private static final int TIMEOUT_MILLIS = 3_000;

  private final Admin admin;
  private final String address;
  private final Thread thread = new Thread(this::watch, "broker-watch");
  private volatile boolean reachable = true;
  private volatile long lastSilence = System.nanoTime();

  BrokerWatch(KafkaClients clients) {
    admin = clients.admin();
    address = clients.bootstrapServers();
    thread.setDaemon(true);
    thread.start();
  }

  boolean reachable() {
    return reachable;
  }

  boolean reachableFor(Duration time) {
    return System.nanoTime() - lastSilence > time.toNanos();
  }

  private void watch() {
    try {
      while (true) {
        Thread.sleep(PERIOD_MILLIS);
        boolean answers = answers();
        if (answers && !reachable) {
          LOG.info("The broker at {} is back.", address);
        } else if (!answers && reachable) {
          LOG.warn("The broker at {} does not answer. Waiting for it.", address);
        }
        reachable = answers;
      }
    } catch (InterruptedException stopped) {
      admin.close(Duration.ZERO);
    }
  }

  private boolean answers() throws InterruptedException {
    try {
      var options = new DescribeClusterOptions().timeoutMs(TIMEOUT_MILLIS);
      return !admin.describeCluster(options).nodes().get().isEmpty();
    } catch (ExecutionException e) {
      lastSilence = System.nanoTime();
      return false;
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
