package io.rebalancer.model;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An investor's cash and holdings.
 *
 * @param cash negative for an overdraft
 * @param asOf the time of this balance, or null if unknown
 */
public record Account(double cash, List<Holding> holdings, @Nullable Instant asOf) {
  /** A weekly savings plan in ten funds makes about 10,400 lots in twenty years. */
  public static final int MAX_TAX_LOTS = 20_000;

  public Account {
    Checks.finite("cash", cash);
    holdings = List.copyOf(holdings);
    Checks.distinct("holdings", holdings.stream().map(Holding::symbol).toList());
    long lots = holdings.stream().mapToLong(holding -> holding.taxLots().size()).sum();
    if (lots > MAX_TAX_LOTS) {
      throw new InvalidInputException(
          "holdings", "have " + lots + " taxLots, but the limit for an account is " + MAX_TAX_LOTS);
    }
  }

  /** Throws {@link InvalidInputException} if a tax lot is dated after this day. */
  public void requireAcquiredBy(LocalDate day) {
    for (int h = 0; h < holdings.size(); h++) {
      List<TaxLot> lots = holdings.get(h).taxLots();
      for (int j = 0; j < lots.size(); j++) {
        TaxLot lot = lots.get(j);
        LocalDate date = lot.acquired() != null ? lot.acquired() : lot.heldSince();
        if (date != null && date.isAfter(day)) {
          throw new InvalidInputException(
              "holdings[%d].taxLots[%d].%s"
                  .formatted(h, j, lot.acquired() != null ? "acquired" : "heldSince"),
              "is %s for %s, which is in the future: it must be on or before %s"
                  .formatted(date, holdings.get(h).symbol(), day));
        }
      }
    }
  }

  public static Account of(double cash, Holding... holdings) {
    return new Account(cash, List.of(holdings), null);
  }
}
