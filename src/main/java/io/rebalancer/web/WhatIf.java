package io.rebalancer.web;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Account;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.MarketIndex;
import org.jspecify.annotations.Nullable;

/**
 * A subscription that a request proposes, with one reading of the investor's account and of the
 * prices.
 *
 * @param kept null if the investor is not subscribed
 */
record WhatIf(
    Subscription proposed, @Nullable AccountView kept, Market market, MarketQuotes quotes) {

  /** Takes a deposit to book first, which is negative for a withdrawal. */
  static WhatIf of(
      Subscription given, double deposit, @Nullable AccountView kept, MarketIndex markets) {
    CachedMarket market = markets.find(given.marketId());
    if (market == null) {
      throw ApiException.conflict("The market \"" + given.marketId() + "\" has not come yet.");
    }
    try {
      given.requireDatedBy(ClockSkew.latestDate(System.currentTimeMillis()));
    } catch (InvalidInputException inFuture) {
      throw inFuture.within("subscription");
    }
    Subscription whole = kept == null ? given : withKeptAccount(given, kept.subscription());
    return new WhatIf(
        afterDeposit(whole, deposit, given.reserve() != null),
        kept,
        market.market(),
        markets.quotes(market.id()));
  }

  /** Fills in what a {@code PUT} of this subscription would keep of the investor's account. */
  private static Subscription withKeptAccount(Subscription given, Subscription kept) {
    return given.toBuilder()
        .account(given.account() != null ? given.account() : kept.account())
        .reserve(given.reserve() != null ? given.reserve() : kept.reserve())
        .yearToDate(given.yearToDate() != null ? given.yearToDate() : kept.yearToDate())
        .lossSales(given.lossSales() != null ? given.lossSales() : kept.lossSales())
        .build();
  }

  /** A withdrawal lowers the kept reserve by as much, as it does in the ledger. */
  private static Subscription afterDeposit(
      Subscription subscription, double deposit, boolean reserveStated) {
    Account account = requireNonNull(subscription.account());
    Double reserve = subscription.reserve();
    if (reserve != null && !reserveStated) {
      reserve = Math.max(0, reserve + Math.min(0, deposit));
    }
    return subscription.toBuilder()
        .account(new Account(account.cash() + deposit, account.holdings(), account.asOf()))
        .reserve(reserve)
        .build();
  }

  Problem problem() {
    try {
      return quotes.problem(market, proposed);
    } catch (InvalidInputException e) {
      throw e.field().startsWith("prices.")
          ? ApiException.conflict(
              "No price of " + e.field().substring("prices.".length()) + " has come yet.")
          : e.within("subscription");
    }
  }
}
