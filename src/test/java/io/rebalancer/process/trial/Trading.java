package io.rebalancer.process.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.process.Client;
import io.rebalancer.process.Program;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * All that goes on around the service: prices, payments, and the broker. It runs on one thread of
 * its own, so other threads read the accounts and the orders only after {@link #finish}.
 */
final class Trading implements AutoCloseable {
  private static final int SNAPSHOT_MILLIS = 1_000;
  private static final int MARKET_VERSION_MILLIS = 20_000;
  private static final int PAYMENT_MILLIS = 125;
  private static final Duration LONGEST_LAG = Duration.ofSeconds(20);
  private static final int SLOWDOWN = 5;

  /** The only rejection that the trial gives cause for. */
  private static final Pattern EXPECTED_REFUSAL =
      Pattern.compile("^Allocation \\d+ cannot be approved: (?!there is no such|the investor)");

  final Map<String, BrokerAccount> accounts = new HashMap<>();
  final UnreliableBroker broker;

  private final Random random;
  private final TrialMarket market;
  private final Client client;
  private final Topics topics;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Approver approver;
  private final Agenda feeds = new Agenda();

  /** Each account's allocations in order: the trades alone, and as text, to save memory. */
  private final Map<String, List<String>> trades = new HashMap<>();

  private final Map<Integer, Instant> newestOrderByPartition = new ConcurrentHashMap<>();
  private final Map<Integer, Instant> newestAnswerByPartition = new HashMap<>();
  private final AtomicInteger orders = new AtomicInteger();
  private final CompletableFuture<Void> running;
  private volatile boolean feeding = true;
  private volatile boolean finishing;
  private volatile boolean closed;

  Trading(Settings settings, int accountCount, long seed, Approver approver) {
    this.approver = approver;
    random = new Random(seed);
    market = new TrialMarket(random);
    broker = new UnreliableBroker(market, random, this::send);
    client = new Client(settings);
    topics = client.topics;
    consumer = new KafkaConsumer<>(new KafkaClients(settings).consumer());
    consumer.assign(
        Stream.of(topics.orders(), topics.allocations(), topics.rejections())
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    open(accountCount);
    running = CompletableFuture.runAsync(this::run, work -> new Thread(work, "trading").start());
  }

  private void open(int accountCount) {
    every(MARKET_VERSION_MILLIS, () -> client.send(topics.markets(), null, market.nextVersion()));
    every(SNAPSHOT_MILLIS, () -> client.send(topics.prices(), null, market.nextSnapshot()));
    for (int i = 0; i < accountCount; i++) {
      BrokerAccount account = new BrokerAccount(i, random);
      accounts.put(account.id, account);
      trades.put(account.id, new ArrayList<>());
      client.send(topics.subscriptions(), account.id, account.subscription(market, random));
    }
    List<BrokerAccount> payers = List.copyOf(accounts.values());
    every(
        PAYMENT_MILLIS,
        () -> send(payers.get(random.nextInt(accountCount)).pay(random.nextInt(300_000, 900_000))));
  }

  private void every(int millis, Runnable work) {
    work.run();
    feeds.after(isServiceBehind() ? SLOWDOWN * millis : millis, () -> every(millis, work));
  }

  /** On a machine that is too busy for the feeds, the service would otherwise never catch up. */
  private boolean isServiceBehind() {
    Instant limit = Instant.now().minus(LONGEST_LAG);
    return newestAnswerByPartition.values().stream().anyMatch(limit::isAfter);
  }

  private void send(JsonNode activity) {
    client.send(topics.activity(), activity.get("investorId").asText(), activity.toString());
  }

  private void run() {
    try (consumer) {
      while (!closed && !(finishing && broker.isIdle() && isAllRead())) {
        consumer.poll(Duration.ofMillis(20)).forEach(this::read);
        broker.runDue();
        if (feeding) {
          feeds.runDue();
        }
      }
    }
  }

  private boolean isAllRead() {
    return consumer.endOffsets(consumer.assignment()).entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    JsonNode value = Client.parse(new String(record.value(), UTF_8));
    if (record.topic().equals(topics.rejections())) {
      assertThat(value.get("error").asText()).as("%s", value).containsPattern(EXPECTED_REFUSAL);
      return;
    }
    BrokerAccount account = accounts.get(new String(record.key(), UTF_8));
    assertThat(value.get("investorId").asText()).isEqualTo(account.id);
    if (record.topic().equals(topics.orders())) {
      broker.take(account, new BrokerOrder(value, record.partition() + "@" + record.offset()));
      newestOrderByPartition.put(
          record.partition(), Instant.parse(value.get("timestamp").asText()));
      orders.set(broker.orders.size());
    } else {
      readAllocation(account, value);
      if (value.has("asOf")) {
        newestAnswerByPartition.put(record.partition(), Instant.parse(value.get("asOf").asText()));
      }
    }
  }

  private void readAllocation(BrokerAccount account, JsonNode allocation) {
    List<String> published = trades.get(account.id);
    long sequence = allocation.get("sequence").asLong();
    assertThat(sequence).as("the next sequence of %s", account.id).isEqualTo(published.size() + 1);
    JsonNode advised = allocation.path("trades");
    published.add(advised.isEmpty() ? "[]" : advised.toString());
    if (account.needsApproval && !advised.isEmpty()) {
      approver.review(account.id, sequence);
    }
  }

  JsonNode trades(BrokerAccount account, long sequence) {
    return Client.parse(trades.get(account.id).get(Math.toIntExact(sequence - 1)));
  }

  int orders() {
    return orders.get();
  }

  /** Waits until every book has sent an order after this time. */
  void awaitOrdersSince(Instant time) {
    await("an order from every book after " + time)
        .atMost(Program.PATIENCE)
        .failFast(this::requireSound)
        .untilAsserted(
            () ->
                assertThat(newestOrderByPartition.values())
                    .hasSize(Cluster.BOOKS)
                    .allMatch(time::isBefore));
  }

  /** Throws what the broker or the approver has found wrong. */
  private void requireSound() {
    running.getNow(null);
    approver.requireSound();
  }

  void stopFeeds() {
    feeding = false;
  }

  /** Returns once the broker has reported on every committed order. */
  void finish() throws Exception {
    finishing = true;
    running.get(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    client.flush();
  }

  @Override
  public void close() {
    closed = true;
    client.close();
  }
}
