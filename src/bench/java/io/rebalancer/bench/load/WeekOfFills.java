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
  /** Buffers make two measurements of the same heap differ by about this much. */
  private static final long NOISE_BYTES = 5 << 20;

  private WeekOfFills() {}

  /**
   * Returns false if the check against cold solves fails.
   *
   * @param filled how many accounts get fills. The first half of them makes the service's buffers
   *     grow to their full size, so the growth in the second half belongs to the accounts.
   */
  public static boolean run(InvestedService service, int fills, int filled) {
    service.fillAndSettle();
    long before = service.heapOfAccounts();
    print("heap, before the week's fills", before, service.accounts);
    if (fills == 0) {
      return true;
    }
    int half = filled / 2;
    long halfway = heapAfterFills(service, 0, half, fills);
    long after = heapAfterFills(service, half, filled, fills);
    print("added by " + fills + " fills", after - halfway, filled - half);
    ResultTable.line(
        "heap with a week of fills, as the sum of those two",
        "%,d bytes an account, give or take %,d",
        before / service.accounts + (after - halfway) / (filled - half),
        NOISE_BYTES / (filled - half));
    if (filled == service.accounts) {
      print("heap with a week of fills, and the grown buffers", after, filled);
    }
    service.snapshot();
    return ColdCheck.run(service);
  }

  private static long heapAfterFills(InvestedService service, int from, int to, int fills) {
    Map<String, Double> prices = service.prices();
    long start = System.currentTimeMillis();
    // No orders are filled meanwhile: one made between a purchase and its sale would sell twice.
    service.forEachAccount(
        "fills", from, to, investor -> send(service, investor, fills, prices), () -> {});
    service.settle();
    long millis = System.currentTimeMillis() - start;
    ResultTable.line("fills booked a second", "%,d", 1000L * fills * (to - from) / millis);
    // So that the heap holds whatever an account keeps from one snapshot to the next.
    ResultTable.line("the snapshot after them", "%,d ms", service.snapshot());
    service.fillAndSettle();
    return service.heapOfAccounts();
  }

  private static void print(String name, long bytes, int accounts) {
    ResultTable.line(
        name, "%,d bytes an account (%,d MB for %,d)", bytes / accounts, bytes >> 20, accounts);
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
