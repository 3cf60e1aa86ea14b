package io.rebalancer.bench.load;

import io.rebalancer.book.event.Fill;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The benchmark's own ledger of the first accounts, with their newest allocations. */
final class AccountSample {
  private final Workload workload;
  private final List<Map<String, Double>> shares = new ArrayList<>();
  private final double[] cash;
  private final byte[][] allocations;

  AccountSample(Workload workload, int size) {
    this.workload = workload;
    cash = new double[size];
    allocations = new byte[size][];
    for (int i = 0; i < size; i++) {
      Account account = workload.investor(i).account();
      Map<String, Double> held = new TreeMap<>();
      account.holdings().forEach(holding -> held.put(holding.symbol(), holding.shares()));
      shares.add(held);
      cash[i] = account.cash();
    }
  }

  int size() {
    return cash.length;
  }

  synchronized void book(Fill fill) {
    int investor = Integer.parseInt(fill.investorId());
    if (investor < size()) {
      double bought = (fill.side() == Side.BUY ? 1 : -1) * fill.shares().doubleValue();
      shares.get(investor).merge(fill.symbol(), bought, Double::sum);
      cash[investor] += fill.netCash(fill.value()).doubleValue();
    }
  }

  synchronized void published(int investor, byte[] allocation) {
    if (investor < size()) {
      allocations[investor] = allocation;
    }
  }

  synchronized Allocation allocation(int investor) {
    return AllocationJson.read(allocations[investor]);
  }

  /** The bytes of the allocations that are kept here, and are no part of the service's heap. */
  synchronized long allocationBytes() {
    long bytes = 0;
    for (byte[] allocation : allocations) {
      bytes += allocation == null ? 0 : allocation.length;
    }
    return bytes;
  }

  /** The account after its fills. It has no cost basis, which only a tax would need. */
  synchronized Problem problem(int investor, Map<String, Double> prices) {
    List<Holding> holdings =
        shares.get(investor).entrySet().stream()
            .filter(held -> held.getValue() != 0)
            .map(held -> new Holding(held.getKey(), held.getValue(), null))
            .toList();
    Subscription now =
        workload.investor(investor).toBuilder()
            .account(new Account(cash[investor], holdings, null))
            .build();
    return Problem.of(workload.market(), prices, now);
  }
}
