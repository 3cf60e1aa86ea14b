package io.rebalancer.bench.load;

import io.rebalancer.book.event.Fill;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Side;
import io.rebalancer.model.Trade;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Fills the trades of each account's newest allocation, in full and at the allocation's prices.
 *
 * <p>An allocation may have been worked out before the account's last fills arrived. Such a one is
 * ignored, so that nothing is bought twice: booking those fills publishes another.
 */
final class SimulatedBroker {
  /** Allocations with trades, by investor. They are parsed when filled, which is not timed. */
  private Map<String, byte[]> orders = new HashMap<>();

  /** The id of the last fill, for the investors whose allocations do not include it yet. */
  private Map<String, String> unseen = new HashMap<>();

  synchronized void accept(String investor, AllocationHead head, byte[] allocation) {
    String lastFill = unseen.get(investor);
    if (lastFill != null && !lastFill.equals(head.lastActivityId())) {
      return;
    }
    unseen.remove(investor);
    if (AllocationHead.hasTrades(allocation)) {
      orders.put(investor, allocation);
    } else {
      orders.remove(investor);
    }
  }

  /** Fills every open order, and returns the number of accounts that traded. */
  synchronized int fill(Consumer<Fill> sink) {
    int accounts = orders.size();
    // New maps, since an emptied one keeps its table, which would count as the service's heap.
    unseen = new HashMap<>(unseen);
    orders.forEach(
        (investor, allocation) -> {
          List<Trade> trades = new ArrayList<>(AllocationJson.read(allocation).trades());
          // Sales first, since they pay for the purchases.
          trades.sort(Comparator.comparing(trade -> trade.side() == Side.BUY));
          for (Trade trade : trades) {
            Fill fill = fillOf(investor, trade);
            unseen.put(investor, fill.activityId());
            sink.accept(fill);
          }
        });
    orders = new HashMap<>();
    return accounts;
  }

  static Fill fillOf(String investor, Trade trade) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new Fill(
        new UUID(random.nextLong(), random.nextLong()).toString(),
        investor,
        trade.symbol(),
        trade.side(),
        BigDecimal.valueOf(trade.shares()),
        decimal(trade.value() / trade.shares(), 4),
        decimal(trade.fee(), 2),
        decimal(trade.tax(), 2),
        System.currentTimeMillis());
  }

  private static BigDecimal decimal(double amount, int places) {
    return BigDecimal.valueOf(amount).setScale(places, RoundingMode.HALF_EVEN);
  }
}
