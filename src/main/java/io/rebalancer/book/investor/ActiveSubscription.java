package io.rebalancer.book.investor;

import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.RunningTotals;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.model.Account;
import io.rebalancer.model.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * The terms and the account that are in force for an investor. It is derived from the subscription
 * history and the journal, and is not stored.
 *
 * @param terms without an account, a reserve or the year's totals
 * @param termsNumber the number of the {@link SubscriptionVersion} that gave the terms
 * @param accountNumber the number of the one that gave the opening balance
 * @param ledger the account after the journal's last entry
 * @param totals the reserve and the year's totals at the same point
 * @param year the year that the account has reached, by its own dates and its market's prices
 * @param openedAt the date of the opening balance. Activity that is dated earlier is skipped.
 * @param countedUpTo the date of the newest journal entry in the ledger
 * @param subscription the terms with the ledger and the totals as their account, adjusted for every
 *     split. Null if a split has taken a holding out of the model's range.
 */
public record ActiveSubscription(
    Subscription terms,
    long termsNumber,
    long accountNumber,
    LiveMarket market,
    Ledger ledger,
    RunningTotals totals,
    int year,
    long openedAt,
    long countedUpTo,
    @Nullable Subscription subscription) {

  /** The terms with an account, its reserve, and what it has used in a year. */
  static Subscription combine(Subscription terms, Account account, RunningTotals totals, int year) {
    return terms.toBuilder()
        .account(account)
        .reserve(totals.reserve().amount().doubleValue())
        .yearToDate(totals.usedIn(year))
        .build();
  }
}
