package io.rebalancer.process.trial;

import static io.rebalancer.process.Client.JSON;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.process.Client;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** An account in the broker's own books, which the service's must equal. */
final class BrokerAccount {
  private static final List<String> TERMS =
      List.of(
          """
          {"targetReturn": 0.06, "feeCap": 0.005, "policy": {"driftBand": 0.02}}""",
          """
          {"objective": {"riskAversion": 50},
           "benchmark": {"A": 0.3, "B": 0.2, "C": 0.2, "D": 0.1, "E": 0.1, "F": 0.09}}""",
          """
          {"objective": {"riskAversion": 50},
           "benchmark": {"A": 0.1, "B": 0.15, "C": 0.15, "D": 0.2, "E": 0.2, "F": 0.19},
           "gainsTax": {"shortTermRate": 0.37, "longTermRate": 0.2, "relief": "LEAST_TAX",
                        "lossCredit": 0.3, "minLoss": 0.05, "washSaleDays": 30}}""",
          """
          {"objective": {"riskAversion": 80},
           "benchmark": {"B": 0.4, "D": 0.3, "F": 0.29},
           "gainsTax": {"shortTermRate": 0.25, "lossCredit": 0}}""");

  final String id;
  final boolean needsApproval;

  /** The orders of each allocation's sequence, oldest batch first. */
  final Map<Long, List<BrokerOrder>> batches = new LinkedHashMap<>();

  /** Of all fills, deposits and withdrawals. */
  final List<String> activityIds = new ArrayList<>();

  private final String terms;
  private final Map<String, Long> shares = new TreeMap<>();
  private BigDecimal cash;
  private long netDepositCents;

  BrokerAccount(int index, Random random) {
    id = "account-" + index;
    terms = TERMS.get(index % TERMS.size());
    needsApproval = index % 5 == 4;
    cash = BigDecimal.valueOf(random.nextLong(2_000_000, 4_000_000), 2);
    TrialMarket.SYMBOLS.forEach(
        symbol -> shares.put(symbol, (long) TrialMarket.LOT * random.nextInt(20, 100)));
  }

  /** The account as it opens, with holdings that have gained or lost. */
  String subscription(TrialMarket market, Random random) {
    ObjectNode subscription = (ObjectNode) Client.parse(terms);
    subscription.put("investorId", id).put("marketId", TrialMarket.ID).put("cash", cash);
    subscription.put("accountAsOf", "2024-01-01T00:00:00Z");
    subscription.putArray("fees").addObject().put("rate", 0.0005).put("min", 1);
    subscription.withObjectProperty("policy").put("orders", needsApproval ? "APPROVE" : "AUTO");
    ArrayNode holdings = subscription.putArray("holdings");
    shares.forEach(
        (symbol, held) ->
            holdings
                .addObject()
                .put("symbol", symbol)
                .put("shares", held)
                .put("costBasis", market.price(symbol).intValue() + random.nextInt(-6, 2)));
    return subscription.toString();
  }

  /** Books a deposit or a withdrawal. They alternate about the opening balance. */
  ObjectNode pay(long cents) {
    long signed = netDepositCents > 0 ? -cents : cents;
    netDepositCents += signed;
    BigDecimal amount = BigDecimal.valueOf(signed, 2);
    cash = cash.add(amount);
    return book("CASH").put("amount", amount);
  }

  ObjectNode fill(BrokerOrder order, long quantity, BigDecimal price, BigDecimal fee) {
    long signed = order.isSale() ? -quantity : quantity;
    shares.merge(order.symbol(), signed, Long::sum);
    cash = cash.subtract(price.multiply(BigDecimal.valueOf(signed))).subtract(fee);
    return book("FILL")
        .put("orderId", order.id())
        .put("symbol", order.symbol())
        .put("side", order.isSale() ? "SELL" : "BUY")
        .put("shares", quantity)
        .put("price", price)
        .put("fee", fee);
  }

  private ObjectNode book(String type) {
    String activityId = "activity-" + activityIds.size();
    activityIds.add(activityId);
    return report(activityId, type);
  }

  ObjectNode report(String activityId, String type) {
    return JSON.createObjectNode()
        .put("activityId", activityId)
        .put("investorId", id)
        .put("type", type)
        .put("timestamp", System.currentTimeMillis());
  }

  BigDecimal cash() {
    return cash;
  }

  Map<String, Long> holdings() {
    Map<String, Long> held = new TreeMap<>(shares);
    held.values().removeIf(count -> count == 0);
    return held;
  }
}
