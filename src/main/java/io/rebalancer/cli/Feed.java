package io.rebalancer.cli;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.study.ProgressReporter;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Market;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.ServiceException;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Sends documents and a table's rows to their topics, and stops at the first that fails. */
final class Feed implements AutoCloseable {

  /** One key keeps the snapshots in one partition, and so in order. */
  private static final String SNAPSHOT_KEY = "snapshot";

  /** Small enough that no record reaches its delivery timeout while in the producer's buffer. */
  private static final int MAX_IN_FLIGHT = 500;

  private final KafkaClients clients;
  private final Topics topics;
  private final TopicProducer producer;
  private final Queue<CompletableFuture<Void>> unacknowledged = new ArrayDeque<>();
  private long acknowledged;

  private Feed(KafkaClients clients, Topics topics) {
    this.clients = clients;
    this.topics = topics;
    producer = new TopicProducer(clients);
  }

  /** Loads the settings of a command that publishes, and makes its log quiet. */
  static Settings settings(@Nullable String bootstrapServers) {
    Map<String, String> overrides = new HashMap<>();
    BrokerOptions.put(overrides, "kafka.bootstrap.servers", bootstrapServers);
    Settings settings = Settings.load(Map.of("log.level", "ERROR"), overrides);
    Logging.apply(settings);
    return settings;
  }

  static Feed open(Settings settings, String requiredTopic) {
    KafkaClients clients = new KafkaClients(settings);
    clients.requireTopic(requiredTopic);
    return new Feed(clients, settings.topics());
  }

  void publish(Market market) {
    send(topics.markets(), market.marketId(), MarketJson.write(market));
  }

  void publish(SubscriptionDocument subscription) {
    send(topics.subscriptions(), subscription.stated().investorId(), subscription.write());
  }

  /** Sends each investor's document, and returns once Kafka has them all. */
  void publishSubscriptions(Map<String, byte[]> documents) {
    documents.forEach((investorId, document) -> send(topics.subscriptions(), investorId, document));
    awaitAcks(0);
  }

  /** Returns once Kafka has every row, and all that was published before them. */
  void publish(PriceTable table, double rowsPerSecond, boolean byClock, ProgressReporter progress) {
    awaitAcks(0);
    long start = 0;
    long timestamp = 0;
    for (int row = 0; row < table.rows(); row++) {
      while (row > 0 && System.nanoTime() - start < row * 1e9 / rowsPerSecond) {
        LockSupport.parkNanos((long) (row * 1e9 / rowsPerSecond) - (System.nanoTime() - start));
      }
      // The newest price wins, so no two rows may share a millisecond.
      timestamp =
          byClock
              ? Math.max(timestamp + 1, System.currentTimeMillis())
              : table.time(row).toEpochMilli();
      send(
          topics.prices(),
          SNAPSHOT_KEY,
          PriceJson.writeSnapshot(PriceUpdate.snapshot(table.snapshot(row), timestamp)));
      if (row == 0) {
        // Start pacing after the first send, which has to connect. Otherwise the next rows would
        // burst to catch up.
        start = System.nanoTime();
      }
      progress.report("Rows published", row + 1, table.rows());
    }
    awaitAcks(0);
  }

  private void send(String topic, String key, byte[] value) {
    unacknowledged.add(producer.send(topic, key, value));
    awaitAcks(MAX_IN_FLIGHT);
  }

  private void awaitAcks(int mayRemain) {
    while (unacknowledged.size() > mayRemain
        || (!unacknowledged.isEmpty() && unacknowledged.element().isDone())) {
      try {
        unacknowledged.remove().join();
        acknowledged++;
      } catch (CompletionException e) {
        throw new ServiceException(
            "The broker at "
                + clients.bootstrapServers()
                + " took "
                + acknowledged
                + " records, and then no more",
            e);
      }
    }
  }

  @Override
  public void close() {
    producer.close();
  }
}
