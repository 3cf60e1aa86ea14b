package io.rebalancer.bench.load;

import io.rebalancer.model.Side;
import io.rebalancer.model.Trade;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Measures the heap once every account remembers a week's fills. They are pairs of a purchase and a
 * sale, so the accounts stay as they were. All are dated now, so none is forgotten during the run.
 */
public final class WeekOfFills {
  private WeekOfFills() {}

  /** Returns false if the check against cold solves fails. */
  public static boolean run(InvestedService service, int fills) {
    service.fillAndSettle();
    service.printHeap("heap, before the week's fills");
    if (fills == 0) {
      return true;
    }
    Map<String, Double> prices = service.prices();
    long start = System.currentTimeMillis();
    service.forEachAccount("fills", investor -> send(service, investor, fills, prices));
    service.settle();
    ResultTable.line(
        "fills booked a second",
        "%,d",
        1000L * fills * service.accounts / (System.currentTimeMillis() - start));
    // So that the heap holds whatever an account keeps from one snapshot to the next.
    ResultTable.line("the snapshot after them", "%,d ms", service.snapshot());
    boolean agrees = ColdCheck.run(service);
    service.fillAndSettle();
    service.printHeap("heap, with " + fills + " more fills an account");
    return agrees;
  }

  private static void send(
      InvestedService service, int investor, int fills, Map<String, Double> prices) {
    SplittableRandom random = new SplittableRandom(investor);
    // An odd number is reached in the mean.
    int pairs = (fills + random.nextInt(2)) / 2;
    for (int pair = 0; pair < pairs; pair++) {
      int asset = random.nextInt(service.workload.market().size());
      String symbol = service.workload.market().asset(asset).symbol();
      int shares = random.nextInt(1, 50);
      for (Side side : List.of(Side.BUY, Side.SELL)) {
        // The sale is a little dearer, which pays both fees.
        double value = shares * prices.get(symbol) + (side == Side.SELL ? 2 : 0);
        Trade trade = new Trade(symbol, side, shares, shares, value, 1, 0);
        service.send(SimulatedBroker.fillOf(Integer.toString(investor), trade));
      }
    }
  }
}
