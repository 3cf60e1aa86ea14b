package io.rebalancer.process.trial;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;

/**
 * A securities broker that is slow, fills in part, rejects, and repeats and reorders its reports.
 * It throws on an order that would harm an account.
 */
final class UnreliableBroker {
  private static final int LONGEST_STEP_MILLIS = 600;
  private static final int LONGEST_REPORT_MILLIS = 1_200;
  private static final int LONGEST_REPEAT_MILLIS = 4_000;

  /** Text that must survive JSON and SQL. */
  private static final List<String> REASONS =
      List.of("Expired", "Halted: \"A\", 50% down", "Client's limit; see §4");

  final Map<String, BrokerOrder> orders = new HashMap<>();

  private final Agenda agenda = new Agenda();
  private final TrialMarket market;
  private final Random random;
  private final Consumer<JsonNode> activity;

  UnreliableBroker(TrialMarket market, Random random, Consumer<JsonNode> activity) {
    this.market = market;
    this.random = random;
    this.activity = activity;
  }

  void take(BrokerAccount account, BrokerOrder order) {
    BrokerOrder earlier = orders.putIfAbsent(order.id(), order);
    if (earlier != null) {
      assertThat(order.position).as("an order sent twice: %s", earlier).isEqualTo(earlier.position);
      return;
    }
    long sequence = order.document.get("sequence").asLong();
    account.batches.forEach(
        (other, batch) ->
            assertThat(batch)
                .as("the batch before %s", order)
                .allMatch(each -> other == sequence || each.isFinished(), "finished"));
    if (order.isSale()) {
      assertThat(account.holdings().getOrDefault(order.symbol(), 0L))
          .as("the shares held for the sale %s", order)
          .isGreaterThanOrEqualTo(order.shares());
    }
    account.batches.computeIfAbsent(sequence, any -> new ArrayList<>()).add(order);
    workLater(account, order);
  }

  void runDue() {
    agenda.runDue();
  }

  boolean isIdle() {
    return agenda.isEmpty();
  }

  private void workLater(BrokerAccount account, BrokerOrder order) {
    agenda.after(random.nextInt(1, LONGEST_STEP_MILLIS), () -> work(account, order));
  }

  private void work(BrokerAccount account, BrokerOrder order) {
    if (random.nextInt(8) == 0) {
      order.working = false;
      order.reason = REASONS.get(random.nextInt(REASONS.size()));
      report(order, end(account, order).put("reason", order.reason));
      return;
    }
    long left = order.shares() - order.filled;
    fill(account, order, random.nextInt(3) == 0 ? 1 + random.nextLong(left) : left);
    if (order.filled < order.shares()) {
      workLater(account, order);
      return;
    }
    order.working = false;
    if (random.nextInt(10) == 0) {
      // Some brokers also report the end of an order that is filled.
      sendWithin(LONGEST_REPORT_MILLIS, end(account, order));
    }
  }

  private void fill(BrokerAccount account, BrokerOrder order, long shares) {
    BigDecimal slippage = BigDecimal.valueOf(random.nextInt(-200, 200), 4);
    BigDecimal fee = BigDecimal.valueOf(random.nextInt(300), 2);
    ObjectNode fill = account.fill(order, shares, market.price(order.symbol()).add(slippage), fee);
    if (order.document.has("taxLots")) {
      nameLots(order, shares, fill.putArray("taxLots"));
    }
    order.filled += shares;
    order.fillIds.add(fill.get("activityId").asText());
    report(order, fill);
  }

  /** Takes the order's lots in turn, from where its earlier fills left off. */
  private static void nameLots(BrokerOrder order, long shares, ArrayNode named) {
    long start = 0;
    for (JsonNode lot : order.document.get("taxLots")) {
      long end = start + lot.get("shares").asLong();
      long taken = Math.min(end, order.filled + shares) - Math.max(start, order.filled);
      if (taken > 0) {
        named.addObject().put("id", lot.get("id").asText()).put("shares", taken);
      }
      start = end;
    }
  }

  private static ObjectNode end(BrokerAccount account, BrokerOrder order) {
    return account
        .report("end-" + order.id(), "ORDER_END")
        .put("orderId", order.id())
        .put("filledShares", order.filled);
  }

  /** A report may be delayed for longer than a step takes, so the next can overtake it. */
  private void report(BrokerOrder order, JsonNode report) {
    order.unsentReports++;
    agenda.after(
        random.nextInt(LONGEST_REPORT_MILLIS),
        () -> {
          order.unsentReports--;
          activity.accept(report);
          if (random.nextInt(5) == 0) {
            sendWithin(LONGEST_REPEAT_MILLIS, report);
          }
        });
  }

  private void sendWithin(int millis, JsonNode report) {
    agenda.after(random.nextInt(millis), () -> activity.accept(report));
  }
}
