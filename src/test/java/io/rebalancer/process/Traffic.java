package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.testing.Toy;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** A steady flow of prices, fills and cash, with its own ledger of what the accounts must be. */
final class Traffic implements AutoCloseable {
  private static final double LAST_PRICE = 21.5;

  private static final class Account {
    final String investorId;
    BigDecimal cash = new BigDecimal(100_000);
    int shares;
    String lastActivityId;

    Account(String investorId) {
      this.investorId = investorId;
    }
  }

  private final Client client;
  private final Random random = new Random(1);
  private final List<Account> accounts =
      IntStream.range(0, 16).mapToObj(i -> new Account("investor-" + i)).toList();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final ScheduledFuture<?> flow;
  private int activities;

  Traffic(Client client) {
    this.client = client;
    client.send(client.topics.markets(), null, Toy.MARKET);
    for (Account account : accounts) {
      client.send(client.topics.subscriptions(), null, Toy.subscription(account.investorId));
      act(account);
    }
    flow = timer.scheduleWithFixedDelay(this::step, 0, 50, TimeUnit.MILLISECONDS);
  }

  private void step() {
    tick(20 + random.nextInt(200) / 100.0);
    act(accounts.get(random.nextInt(accounts.size())));
  }

  private Instant tick(double price) {
    long now = System.currentTimeMillis();
    client.send(client.topics.prices(), null, Toy.snapshot(price, now));
    return Instant.ofEpochMilli(now);
  }

  private void act(Account account) {
    account.lastActivityId = "activity-" + ++activities;
    String activity =
        "{\"activityId\": \"%s\", \"investorId\": \"%s\", %s}"
            .formatted(
                account.lastActivityId,
                account.investorId,
                random.nextBoolean() ? deposit(account) : fill(account));
    // Some are sent twice, as by a producer that is not sure of the first.
    for (int copies = random.nextInt(5) == 0 ? 2 : 1; copies > 0; copies--) {
      client.send(client.topics.activity(), account.investorId, activity);
    }
  }

  private String deposit(Account account) {
    BigDecimal amount = BigDecimal.valueOf(1 + random.nextInt(10_000), 2);
    account.cash = account.cash.add(amount);
    return "\"type\": \"CASH\", \"amount\": " + amount;
  }

  private String fill(Account account) {
    int shares = account.shares > 10 && random.nextBoolean() ? -7 : 10;
    BigDecimal price = BigDecimal.valueOf(2_000 + random.nextInt(200), 2);
    account.shares += shares;
    account.cash =
        account.cash.subtract(price.multiply(new BigDecimal(shares)).add(BigDecimal.ONE));
    return "\"type\": \"FILL\", \"symbol\": \"A\", \"side\": \"%s\", \"shares\": %d, \"price\": %s, \"fee\": 1"
        .formatted(shares > 0 ? "BUY" : "SELL", Math.abs(shares), price);
  }

  /** Waits until every investor has been answered at a price newer than this moment. */
  List<JsonNode> awaitEveryone() {
    Instant now = Instant.now();
    return accounts.stream().map(account -> client.awaitAnswer(account.investorId, now)).toList();
  }

  /** Stops the flow, and holds the last allocations and the API's accounts against the ledger. */
  void assertNothingLost(Program instance) throws Exception {
    assertThat(flow.cancel(false)).as("the flow ran to the end").isTrue();
    timer.schedule(() -> {}, 5, TimeUnit.MILLISECONDS).get();
    Instant last = tick(LAST_PRICE);
    client.flush();
    for (Account account : accounts) {
      JsonNode allocation =
          client.await(
              account.investorId,
              each ->
                  Client.answers(each, last)
                      && each.path("lastActivityId").asText().equals(account.lastActivityId));
      assertThat(allocation.get("capital").asDouble())
          .isCloseTo(account.cash.doubleValue() + account.shares * LAST_PRICE, within(1e-5));
      await().atMost(Program.PATIENCE).untilAsserted(() -> assertShown(instance, account));
    }
    client.assertSequencesHaveNoGapOrRepeat();
    assertThat(client.rejections()).isEmpty();
  }

  private static void assertShown(Program instance, Account account) throws Exception {
    JsonNode shown =
        Client.parse(
            Http.get(instance.url() + "/api/v1/subscriptions/" + account.investorId).body());
    assertThat(shown.path("cash").decimalValue()).isEqualByComparingTo(account.cash);
    assertThat(shown.at("/holdings/0/shares").asInt()).isEqualTo(account.shares);
  }

  int activities() {
    return activities;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
