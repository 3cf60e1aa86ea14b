package io.rebalancer.book.decision;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The shares that an investor has been told to hold since prices, cash or terms last changed. Once
 * fills reach them the investor holds, so that those fills do not cause further trades.
 *
 * @param frozenSymbolsHash a hash of the symbols that could not be traded. One of them may become
 *     tradable again with no change of price.
 * @param accountVersion the version that the first allocation answered
 * @param first the shares of the first allocation. They count as well as the last, since the fees
 *     of a partial fill may move the optimum while the first orders are still being filled.
 * @param taxDate the date of the first allocation; null without a gains tax
 */
public record RebalanceTarget(
    long priceRevision,
    long frozenSymbolsHash,
    long termsRevision,
    long accountVersion,
    ShareCounts first,
    ShareCounts last,
    @Nullable LocalDate taxDate) {
  /** The target after an allocation of these shares. */
  static RebalanceTarget after(DecisionInput input, ShareCounts shares) {
    RebalanceTarget before = input.last().target();
    return before != null && before.isCurrent(input)
        ? new RebalanceTarget(
            before.priceRevision,
            before.frozenSymbolsHash,
            before.termsRevision,
            before.accountVersion,
            before.first,
            shares,
            before.taxDate)
        : new RebalanceTarget(
            input.priceRevision(),
            hashOfFrozen(input),
            input.versions().termsRevision(),
            input.versions().accountVersion(),
            shares,
            shares,
            input.taxDate());
  }

  /** What {@link #after} gives for the same shares, terms, account and frozen symbols. */
  RebalanceTarget repeatedAt(long revision, long currentAccountVersion, LocalDate marketDate) {
    if (revision == priceRevision) {
      return this;
    }
    LocalDate date = taxDate != null && taxDate.isBefore(marketDate) ? marketDate : taxDate;
    return new RebalanceTarget(
        revision, frozenSymbolsHash, termsRevision, currentAccountVersion, last, last, date);
  }

  boolean isReached(DecisionInput input, Problem problem) {
    return isCurrent(input)
        && accountVersion != input.versions().accountVersion()
        && (last.areHeld(problem) || first.areHeld(problem));
  }

  private boolean isCurrent(DecisionInput input) {
    return priceRevision == input.priceRevision()
        && frozenSymbolsHash == hashOfFrozen(input)
        && termsRevision == input.versions().termsRevision()
        && !hasTaxChanged(input);
  }

  /**
   * Returns true if, since the target was set, a lot has turned long-term or a window has closed.
   */
  private boolean hasTaxChanged(DecisionInput input) {
    LocalDate then = taxDate;
    LocalDate today = input.taxDate();
    if (then == null || today == null || then.equals(today)) {
      return false;
    }
    Subscription subscription = requireNonNull(input.subscription());
    GainsTax tax = requireNonNull(subscription.gainsTax());
    Predicate<@Nullable LocalDate> windowClosed =
        day -> tax.isInWashWindow(day, then) != tax.isInWashWindow(day, today);
    Map<String, LocalDate> lossSales = subscription.lossSales();
    return (lossSales != null && lossSales.values().stream().anyMatch(windowClosed))
        || requireNonNull(subscription.account()).holdings().stream()
            .flatMap(holding -> holding.taxLots().stream())
            .anyMatch(
                lot -> lot.term(then) != lot.term(today) || windowClosed.test(lot.acquired()));
  }

  private static long hashOfFrozen(DecisionInput input) {
    PriceSnapshot prices = input.prices();
    return AllocationFingerprint.of(prices == null ? List.of() : prices.frozenSymbols());
  }
}
