package io.rebalancer.web.view;

import io.rebalancer.model.Status;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Which investors a list has. A null stands for any.
 *
 * @param search part of an investor's or a market's id, in any case
 */
public record InvestorFilter(String search, @Nullable Status status, @Nullable String marketId) {
  public InvestorFilter {
    search = search.toLowerCase(Locale.ROOT);
  }

  public boolean matches(AllocationSummary row) {
    return (status == null || row.status() == status)
        && (marketId == null || marketId.equals(row.marketId()))
        && (search.isEmpty() || isFoundIn(row.investorId()) || isFoundIn(row.marketId()));
  }

  private boolean isFoundIn(String name) {
    return name.toLowerCase(Locale.ROOT).contains(search);
  }
}
