package io.rebalancer.book.decision;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.investor.ActiveSubscription;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.investor.ModelLink;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a decision for one investor depends on, at one moment.
 *
 * @param terms without an account
 * @param link null unless the terms follow a model
 * @param subscription the terms with the current account, or null if that is out of the model's
 *     range
 * @param fault why {@code subscription} is null
 * @param openedAt the date of the opening balance
 * @param prices null while the market is missing
 * @param marketRevision see {@link LiveMarket#revision}
 * @param priceRevision see {@link LiveMarket#priceRevision}
 * @param newestSplitAt the date of the newest split in the market
 * @param last the state that the previous decision left
 */
public record DecisionInput(
    Subscription terms,
    @Nullable ModelLink link,
    @Nullable Subscription subscription,
    @Nullable String fault,
    long openedAt,
    InvestorVersions versions,
    @Nullable PriceSnapshot prices,
    long marketRevision,
    long priceRevision,
    long newestSplitAt,
    DecisionState last) {
  public static DecisionInput of(
      ActiveSubscription active, InvestorVersions versions, DecisionState last) {
    LiveMarket market = active.market();
    return new DecisionInput(
        active.terms(),
        active.link(),
        active.subscription(),
        active.fault(),
        active.openedAt(),
        versions,
        market.prices(),
        market.revision(),
        market.priceRevision(),
        market.newestSplitAt(),
        last);
  }

  /** The input for an account that has no past: no fill, and no earlier decision. */
  public static DecisionInput withoutHistory(
      Subscription subscription, @Nullable PriceSnapshot prices) {
    long never = Long.MIN_VALUE;
    return new DecisionInput(
        subscription,
        null,
        subscription,
        null,
        never,
        new InvestorVersions(0, 0, 0, null, never, never),
        prices,
        0,
        0,
        never,
        DecisionState.none(subscription.investorId(), 0));
  }

  /** The date of the problem, or null if there is none or no gains tax makes it matter. */
  @Nullable LocalDate taxDate() {
    return subscription == null || prices == null || subscription.gainsTax() == null
        ? null
        : prices.dateFor(subscription);
  }

  /** The warnings about the account that every allocation carries, whatever its status. */
  List<String> accountWarnings() {
    return subscription == null || prices == null
        ? List.of()
        : subscription.warnings(prices.market());
  }

  /** The problem to solve, warm-started from the last optimum. Needs an account and prices. */
  public Problem problem() {
    PriceSnapshot snapshot = requireNonNull(prices);
    Problem problem = snapshot.problem(requireNonNull(subscription));
    ShareCounts optimum = last.optimum();
    return optimum == null
        ? problem
        : problem.withPrevious(optimum.inAssetOrder(snapshot.market()));
  }
}
