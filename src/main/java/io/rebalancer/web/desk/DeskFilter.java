package io.rebalancer.web.desk;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which accounts a list of the desk has. A null stands for any.
 *
 * @param search part of an investor's, a market's or a model's id, in any case
 * @param modelIds the models of which an account must follow one
 */
public record DeskFilter(String search, @Nullable String marketId, @Nullable Set<String> modelIds) {
  public DeskFilter {
    search = search.toLowerCase(Locale.ROOT);
  }

  public boolean matches(AccountRow row) {
    return matches(row.investorId(), row.marketId(), row.modelId());
  }

  public boolean matches(ApprovalRow row) {
    return matches(row.investorId(), row.marketId(), row.modelId());
  }

  private boolean matches(String investor, String market, @Nullable String model) {
    return (marketId == null || marketId.equals(market))
        && (modelIds == null || (model != null && modelIds.contains(model)))
        && (search.isEmpty() || isFoundIn(investor) || isFoundIn(market) || isFoundIn(model));
  }

  private boolean isFoundIn(@Nullable String name) {
    return name != null && name.toLowerCase(Locale.ROOT).contains(search);
  }
}
