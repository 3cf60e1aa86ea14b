package io.rebalancer.web.cluster;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.store.ViewCodec;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads of the accounts that follow models. They block and fail as {@link InvestorReads} do. */
@Singleton
public final class FollowerReads {
  private final BookRouter router;

  FollowerReads(BookRouter router) {
    this.router = router;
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
    Map<String, AccountView> found = new HashMap<>();
    for (var part :
        router.ask(router.booksOf(investorIds), new BookQuery.AccountsOf(investorIds))) {
      part.values().forEach((id, value) -> found.put(id, ViewCodec.decodeAccount(value)));
    }
    return found;
  }
}
