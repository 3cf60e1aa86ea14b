package io.rebalancer.process.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.process.Program;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.awaitility.core.ThrowingRunnable;

/** Holds the service and its record against the broker's books, once trading has finished. */
final class Audit {
  private final Trading trading;
  private final Api api;

  Audit(Trading trading, Api api) {
    this.trading = trading;
    this.api = api;
  }

  /** Reads show the broker's last reports only after a while. */
  static void eventually(ThrowingRunnable check) {
    await()
        .atMost(Program.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(check);
  }

  /** Returns the number of batches in which a purchase was cut. */
  int checkBatches() {
    int cut = 0;
    int automatic = 0;
    int automaticCut = 0;
    for (BrokerAccount account : trading.accounts.values()) {
      for (long sequence : account.batches.keySet()) {
        int cuts = checkBatch(account, sequence).isEmpty() ? 0 : 1;
        cut += cuts;
        if (!account.needsApproval) {
          automatic++;
          automaticCut += cuts;
        }
      }
    }
    // Only prices that move during a solve can make an automatic batch too dear.
    assertThat(automaticCut).as("automatic batches that were cut").isLessThan(automatic / 10);
    return cut;
  }

  /**
   * Checks that the orders are the trades of their allocation. Returns the symbols that were cut.
   */
  private List<String> checkBatch(BrokerAccount account, long sequence) {
    List<BrokerOrder> batch = account.batches.get(sequence);
    JsonNode trades = trading.trades(account, sequence);
    String both = batch + " for the trades " + trades;
    List<String> cut = new ArrayList<>();
    int next = 0;
    for (JsonNode trade : trades) {
      String symbol = trade.get("symbol").asText();
      long ordered = 0;
      if (next < batch.size() && batch.get(next).symbol().equals(symbol)) {
        BrokerOrder order = batch.get(next++);
        assertThat(order.document.get("side")).as(both).isEqualTo(trade.get("side"));
        assertThat(order.document.get("taxLots")).as(both).isEqualTo(trade.get("taxLots"));
        assertThat(order.shares()).as(both).isPositive();
        ordered = order.shares();
      }
      long shortfall = trade.get("shares").asLong() - ordered;
      if (shortfall > 0 && trade.get("side").asText().equals("BUY")) {
        assertThat(shortfall % TrialMarket.LOT).as(both).isZero();
        cut.add(symbol);
      } else {
        assertThat(shortfall).as(both).isZero();
      }
    }
    assertThat(batch).as(both).hasSize(next);
    return cut;
  }

  void checkApproval(JsonNode answer) {
    BrokerAccount account = trading.accounts.get(answer.get("investorId").asText());
    long sequence = answer.get("sequence").asLong();
    assertThat(account.batches).as("the batches for %s", answer).containsKey(sequence);
    assertThat(texts(answer.get("orderIds"))).isEqualTo(ids(account.batches.get(sequence)));
    assertThat(texts(answer.path("cutSymbols"))).hasSameElementsAs(checkBatch(account, sequence));
  }

  void checkAccount(BrokerAccount account) {
    JsonNode shown = api.get("/subscriptions/" + account.id);
    assertThat(shown.get("cash").decimalValue())
        .as("the cash of %s", account.id)
        .isEqualByComparingTo(account.cash());
    Map<String, Long> held = new HashMap<>();
    for (JsonNode holding : shown.path("holdings")) {
      held.put(
          holding.get("symbol").asText(), holding.get("shares").decimalValue().longValueExact());
    }
    assertThat(held).as("the shares of %s", account.id).isEqualTo(account.holdings());
  }

  void checkRecordedOrders() {
    Map<String, BrokerOrder> unrecorded = new HashMap<>(trading.broker.orders);
    for (JsonNode item : api.list("/orders")) {
      BrokerOrder order = unrecorded.remove(item.get("orderId").asText());
      assertThat(order).as("the broker's order for %s", item).isNotNull();
      assertThat(item.get("state").asText())
          .as("the state of %s", item)
          .isEqualTo(order.filled == order.shares() ? "FILLED" : "ENDED");
      assertThat(item.get("filledShares").asLong())
          .as("the filled shares of %s", item)
          .isEqualTo(order.filled);
      assertThat(item.path("reason").textValue()).as("%s", item).isEqualTo(order.reason);
      ((ObjectNode) item).remove(List.of("state", "filledShares", "endedAt", "reason"));
      assertThat(item).isEqualTo(order.document);
    }
    assertThat(unrecorded).as("orders that the record lacks").isEmpty();
  }

  void checkRecordedDecisions(BrokerAccount account) {
    List<JsonNode> decisions = api.list("/subscriptions/" + account.id + "/decisions");
    assertThat(decisions)
        .as("the decisions of %s", account.id)
        .map(decision -> decision.get("sequence").asLong())
        .containsExactlyInAnyOrderElementsOf(account.batches.keySet());
    for (JsonNode decision : decisions) {
      long sequence = decision.get("sequence").asLong();
      List<BrokerOrder> batch = account.batches.get(sequence);
      assertThat(decision.at("/allocation/trades")).isEqualTo(trading.trades(account, sequence));
      assertThat(decision.hasNonNull("approvedBy"))
          .as("approvedBy in %s", decision)
          .isEqualTo(account.needsApproval);
      assertThat(decision.get("orders"))
          .map(order -> order.get("orderId").asText())
          .isEqualTo(ids(batch));
      assertThat(decision.path("fills"))
          .as("the fills of %s", decision)
          .map(fill -> fill.get("activityId").asText())
          .containsExactlyInAnyOrderElementsOf(
              batch.stream().flatMap(order -> order.fillIds.stream()).toList());
    }
  }

  void checkRecordedActivity(BrokerAccount account) {
    assertThat(api.list("/subscriptions/" + account.id + "/activity"))
        .as("the activity of %s", account.id)
        .filteredOn(item -> List.of("FILL", "CASH").contains(item.path("type").asText()))
        .allMatch(item -> item.get("status").asText().equals("BOOKED"), "booked")
        .map(item -> item.get("activityId").asText())
        .containsExactlyInAnyOrderElementsOf(account.activityIds);
  }

  private static List<String> ids(List<BrokerOrder> batch) {
    return batch.stream().map(BrokerOrder::id).toList();
  }

  private static List<String> texts(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false).map(JsonNode::asText).toList();
  }
}
