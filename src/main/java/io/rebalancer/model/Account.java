package io.rebalancer.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An investor's cash and holdings.
 *
 * @param cash negative for an overdraft
 * @param asOf the time of this balance, or null if unknown
 */
public record Account(double cash, List<Holding> holdings, @Nullable Instant asOf) {
  public Account {
    Checks.finite("cash", cash);
    holdings = List.copyOf(holdings);
    Checks.distinct("holdings", holdings.stream().map(Holding::symbol).toList());
  }

  public static Account of(double cash, Holding... holdings) {
    return new Account(cash, List.of(holdings), null);
  }
}
