package io.rebalancer.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an investor owns.
 *
 * @param cash may be negative
 * @param asOf the time at which it was so, if it is known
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
