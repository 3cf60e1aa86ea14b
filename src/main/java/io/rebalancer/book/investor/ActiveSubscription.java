package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.EventChecks;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.RunningTotals;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The terms and the account that are in force for an investor. It is derived from the subscription
 * history and the journal, and is not stored.
 *
 * @param terms without an account, a reserve or the year's totals
 * @param link null unless the terms follow a model
 * @param termsNumber the number of the {@link SubscriptionVersion} that gave the terms
 * @param accountNumber the number of the one that gave the opening balance
 * @param ledger the account after the journal's last entry
 * @param totals the reserve and the year's totals at the same point
 * @param year the year that the account has reached, by its own dates and its market's prices
 * @param openedAt the date of the opening balance. Activity that is dated earlier is skipped.
 * @param countedUpTo the date of the newest journal entry in the ledger
 * @param subscription the terms with the ledger and the totals as their account, adjusted for every
 *     split. Null if the account is out of the model's range.
 * @param fault why {@code subscription} is null, as a sentence for the investor's status
 */
public record ActiveSubscription(
    Subscription terms,
    @Nullable ModelLink link,
    long termsNumber,
    long accountNumber,
    LiveMarket market,
    Ledger ledger,
    RunningTotals totals,
    int year,
    long openedAt,
    long countedUpTo,
    @Nullable Subscription subscription,
    @Nullable String fault) {

  /** Why the model that is followed gives no terms, or null if it does or there is none. */
  public @Nullable String modelFault() {
    return link == null ? null : link.fault();
  }

  AccountView view(InvestorVersions versions) {
    return new AccountView(
        requireNonNull(subscription),
        versions.accountVersion(),
        versions.lastActivityId(),
        link == null ? null : link.ownTerms(),
        modelFault());
  }

  /**
   * The terms with an account, its reserve, its past losses, and what it has used in a year.
   *
   * @param ledger adjusted for every split
   * @throws InvalidInputException if the account is out of the model's range
   */
  static Subscription combine(
      Subscription terms, Ledger ledger, long asOf, RunningTotals totals, int year) {
    boolean taxed = terms.gainsTax() != null;
    Map<String, LocalDate> lossSales = totals.lossSales().dates();
    return terms.toBuilder()
        .account(ledger.account(asOf, taxed))
        .reserve(totals.reserve().amount().doubleValue())
        .yearToDate(totals.usedIn(year))
        .lossSales(taxed || !lossSales.isEmpty() ? lossSales : null)
        .washableLosses(taxed || !ledger.losses().isEmpty() ? ledger.washableLosses() : null)
        .build();
  }

  /** Explains an error of {@link #combine}. */
  static String fault(InvalidInputException error, Ledger ledger) {
    if (ledger.positions().stream()
        .anyMatch(position -> !EventChecks.isAmount(position.shares()))) {
      return "A split has taken a holding past the limit of 1e18. Send the account again.";
    }
    return "The account cannot be solved or shown: "
        + error.getMessage()
        + ". Its activity is still booked. Send activity that brings it back within the limits, or the account again.";
  }
}
