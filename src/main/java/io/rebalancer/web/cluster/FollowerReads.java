package io.rebalancer.web.cluster;

import io.rebalancer.book.investor.AccountView;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads of the accounts that follow models. They block and fail as {@link InvestorReads} do. */
@Singleton
public final class FollowerReads {
  private final BookRouter router;
  private final InvestorReads investors;

  FollowerReads(BookRouter router, InvestorReads investors) {
    this.router = router;
    this.investors = investors;
  }

  /** How many accounts name each model. */
  public Map<String, Long> countByModel() {
    Map<String, Long> total = new HashMap<>();
    for (var part : router.ask(router.allBooks(), new BookQuery.CountByModel())) {
      part.byModel().forEach((modelId, count) -> total.merge(modelId, count, Long::sum));
    }
    return total;
  }

  /** At most {@code limit} of the accounts that name one of these models. */
  public FollowerSample sample(Set<String> modelIds, int limit) {
    List<FollowerSample> parts =
        router.ask(router.allBooks(), new BookQuery.FollowersOf(modelIds, limit));
    return FollowerSample.of(
        parts.stream().mapToLong(FollowerSample::total).sum(),
        parts.stream().flatMap(part -> part.investorIds().stream()),
        limit);
  }

  /** The accounts of those investors who are subscribed, by id. */
  public Map<String, AccountView> accounts(List<String> investorIds) {
    return investors.accounts(investorIds);
  }
}
