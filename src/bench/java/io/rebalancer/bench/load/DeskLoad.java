package io.rebalancer.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.json.PriceJson;
import io.rebalancer.process.Client;
import io.rebalancer.process.Http;
import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.TopicPartition;

/** A service with {@link ModelFollowers}, read as the dashboard reads it. No order is filled. */
public final class DeskLoad implements AutoCloseable {
  private static final int ROUNDS = 5;
  private static final int BROWSERS = 5;
  private static final long BROWSER_MILLIS = 3000;
  private static final long POLL_MILLIS = 500;
  private static final long FRESH_PRICES_MILLIS = 60_000;
  private static final List<String> TODAY =
      List.of(
          "desk",
          "desk/accounts?attention=ANY&limit=10",
          "desk/approvals?limit=10",
          "orders?state=OPEN&limit=10",
          "overview");

  private final int accounts;
  private final LoopbackKafka kafka;
  private final Instances instances;
  private final Topics topics;
  private final Waiter waiter;
  private final GroupProgress progress;
  private int step;
  private long pricedAt;

  public DeskLoad(int accounts, Map<String, String> settings) throws IOException {
    this.accounts = accounts;
    kafka = new LoopbackKafka(settings);
    topics = kafka.settings().topics();
    instances = new Instances(kafka);
    waiter = new Waiter(instances::requireAlive);
    progress = new GroupProgress(kafka.settings(), waiter);
  }

  public void subscribe() {
    kafka.send(topics.markets(), null, ModelFollowers.market());
    Map<String, byte[]> models = ModelFollowers.models();
    models.forEach((id, model) -> kafka.send(topics.models(), id, model));
    answerPrices();
    poll("models to read", () -> models.size() - total("models"));
    long emptyHeap = heap();
    long start = System.currentTimeMillis();
    for (int i = 0; i < accounts; i++) {
      kafka.send(topics.subscriptions(), ModelFollowers.id(i), ModelFollowers.subscription(i));
    }
    answerPrices();
    poll(
        "accounts to show",
        () ->
            accounts
                - total("desk/accounts?limit=1")
                + total("desk/accounts?limit=1&status=WAITING"));
    ResultTable.line("all subscribed, answered and shown in", "%,d ms", since(start));
    Waiter.sleep(2 * sheetMillis() + 1000);
    ResultTable.line(
        "live heap for each account, with the cache of loaded ones",
        "%,d bytes",
        (heap() - emptyHeap) / accounts);
  }

  /** Each request is the first since the desk's figures expired, so it values every account. */
  public void timeRoutes() {
    poll(
        "entries that the record lacks",
        () -> (long) Http.metric(fetch("/prometheus"), "rebalancer_record_lag_records"));
    JsonNode desk = get("desk");
    ResultTable.line(
        "\nneed a person; await approval; open orders",
        "%,d; %,d; %,d",
        desk.get("needingAttention").asLong(),
        desk.get("awaitingApproval").asLong(),
        total("orders?state=OPEN&limit=1"));
    TODAY.forEach(this::time);
    List.of(
            "desk/accounts?limit=50",
            "desk/accounts?limit=50&sort=drift&order=descending",
            "desk/accounts?limit=50&sort=value&offset=" + accounts / 2,
            "desk/accounts?limit=50&search=a00012",
            "desk/accounts?limit=50&modelId=tilt",
            "desk/approvals?limit=1000",
            "orders/blocks?state=OPEN",
            "models",
            "subscriptions/" + ModelFollowers.id(0) + "/valuation")
        .forEach(this::time);
  }

  private void time(String route) {
    keepPricesFresh();
    long[] millis = new long[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      Waiter.sleep(sheetMillis());
      long start = System.currentTimeMillis();
      fetch("/api/v1/" + route);
      millis[round] = since(start);
    }
    ResultTable.rounds(route, millis);
  }

  /** A little longer than the desk reuses its figures for. */
  private long sheetMillis() {
    return accounts / 100L + 20;
  }

  /** Shows how much browsers on the Today page slow the books. */
  public void timeSnapshots() {
    // The first snapshots make the proofs that later ones keep.
    snapshots();
    ResultTable.rounds("\na snapshot is answered in", snapshots());
    ScheduledExecutorService threads = Executors.newScheduledThreadPool(BROWSERS);
    try {
      List<? extends Future<?>> browsers =
          IntStream.range(0, BROWSERS)
              .mapToObj(
                  i ->
                      threads.scheduleWithFixedDelay(
                          () -> TODAY.forEach(this::get),
                          i * BROWSER_MILLIS / BROWSERS,
                          BROWSER_MILLIS,
                          TimeUnit.MILLISECONDS))
              .toList();
      ResultTable.rounds("and with " + BROWSERS + " browsers that poll", snapshots());
      if (browsers.stream().anyMatch(Future::isDone)) {
        throw new IllegalStateException("A browser's request has failed.");
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private long[] snapshots() {
    return LongStream.range(0, ROUNDS)
        .map(
            round -> {
              step++;
              return answerPrices();
            })
        .toArray();
  }

  public void stay(Duration time) {
    if (!time.isZero()) {
      ResultTable.progress("%s is up for %d s", instances.localUrl(), time.toSeconds());
    }
    long end = System.currentTimeMillis() + time.toMillis();
    while (System.currentTimeMillis() < end) {
      instances.requireAlive();
      keepPricesFresh();
      Waiter.sleep(POLL_MILLIS);
    }
  }

  public void changeModel() {
    long start = System.currentTimeMillis();
    kafka.send(topics.models(), ModelFollowers.CORE, ModelFollowers.changedCore());
    kafka.flush();
    poll(
        "a model's change that has not reached every account",
        () ->
            get("desk/accounts?sort=drift&limit=1").at("/items/0/drift").asDouble()
                    > ModelFollowers.DRIFT_OF_CHANGE
                ? 0
                : 1);
    ResultTable.line("\na model's change shows in every account in", "%,d ms", since(start));
    poll(
        "accounts without trades",
        () -> {
          JsonNode desk = get("desk");
          return accounts
              - desk.get("awaitingApproval").asLong()
              - desk.get("accountsWithOpenOrders").asLong();
        });
    ResultTable.line("and every account has its trades in", "%,d ms", since(start));
  }

  /** Sends the current step's prices, and returns the milliseconds until they are answered. */
  private long answerPrices() {
    kafka.flush();
    Map<TopicPartition, Long> ends = progress.awaitIntake();
    long start = System.currentTimeMillis();
    sendPrices();
    progress.awaitBooksPast(ends);
    await("accounts to check", instances::backlog);
    return since(start);
  }

  private void poll(String what, LongSupplier remaining) {
    await(
        what,
        () -> {
          Waiter.sleep(POLL_MILLIS);
          return remaining.getAsLong();
        });
  }

  private void await(String what, LongSupplier remaining) {
    waiter.untilNone(
        what,
        () -> {
          keepPricesFresh();
          return remaining.getAsLong();
        });
  }

  /** Old prices would stop orders and approvals. The same prices again cost no solve. */
  private void keepPricesFresh() {
    if (since(pricedAt) > FRESH_PRICES_MILLIS) {
      sendPrices();
    }
  }

  private void sendPrices() {
    pricedAt = System.currentTimeMillis();
    kafka.send(
        topics.prices(),
        null,
        PriceJson.write(PriceUpdate.snapshot(ModelFollowers.prices(step), pricedAt)));
    kafka.flush();
  }

  private long heap() {
    kafka.releaseBuffers();
    return PaperService.heap();
  }

  private long total(String route) {
    return get(route).get("total").asLong();
  }

  private JsonNode get(String route) {
    return Client.parse(fetch("/api/v1/" + route));
  }

  private String fetch(String path) {
    try {
      HttpResponse<String> response = Http.get(instances.localUrl().resolve(path).toString());
      if (response.statusCode() != 200) {
        throw new IllegalStateException(path + " answered " + response.body());
      }
      return response.body();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static long since(long start) {
    return System.currentTimeMillis() - start;
  }

  @Override
  public void close() throws IOException {
    try (kafka;
        progress) {
      instances.close();
    }
  }
}
