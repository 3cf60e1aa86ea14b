package io.rebalancer.book.decision;

import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Problem;
import java.util.List;

/**
 * The shares that an investor has been told to hold since prices, cash or terms last changed. Once
 * fills reach them the investor holds, so that those fills do not cause further trades.
 *
 * @param frozenSymbolsHash a hash of the symbols that could not be traded. One of them may become
 *     tradable again with no change of price.
 * @param accountVersion the version that the first allocation answered
 * @param first the shares of the first allocation. They count as well as the last, since the fees
 *     of a partial fill may move the optimum while the first orders are still being filled.
 */
public record RebalanceTarget(
    long priceRevision,
    long frozenSymbolsHash,
    long termsRevision,
    long accountVersion,
    ShareCounts first,
    ShareCounts last) {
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
            shares)
        : new RebalanceTarget(
            input.priceRevision(),
            hashOfFrozen(input),
            input.versions().termsRevision(),
            input.versions().accountVersion(),
            shares,
            shares);
  }

  /** What {@link #after} gives for the same shares, terms, account and frozen symbols. */
  RebalanceTarget repeatedAt(long revision, long currentAccountVersion) {
    return revision == priceRevision
        ? this
        : new RebalanceTarget(
            revision, frozenSymbolsHash, termsRevision, currentAccountVersion, last, last);
  }

  boolean isReached(DecisionInput input, Problem problem) {
    return isCurrent(input)
        && accountVersion != input.versions().accountVersion()
        && (last.areHeld(problem) || first.areHeld(problem));
  }

  private boolean isCurrent(DecisionInput input) {
    return priceRevision == input.priceRevision()
        && frozenSymbolsHash == hashOfFrozen(input)
        && termsRevision == input.versions().termsRevision();
  }

  private static long hashOfFrozen(DecisionInput input) {
    PriceSnapshot prices = input.prices();
    return AllocationFingerprint.of(prices == null ? List.of() : prices.frozenSymbols());
  }
}
