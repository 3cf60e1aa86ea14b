package io.rebalancer.book.decision;

import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an investor has been told to hold since the prices, the cash and the terms last changed.
 *
 * @param frozen a digest of the assets that could not be traded. One may recover at its old price.
 * @param accountVersion the one that the first allocation answered
 * @param first counts as well as the last: the fees of a partial fill may shift the optimum while
 *     the orders for the first are still being filled
 */
public record RebalanceTarget(
    long movedRevision,
    long frozen,
    long termsRevision,
    long accountVersion,
    ShareCounts first,
    ShareCounts last) {
  public static RebalanceTarget set(
      @Nullable RebalanceTarget before, Investor investor, ShareCounts shares) {
    InvestorVersions progress = investor.progress;
    return before != null && before.standsFor(investor)
        ? new RebalanceTarget(
            before.movedRevision,
            before.frozen,
            before.termsRevision,
            before.accountVersion,
            before.first,
            shares)
        : new RebalanceTarget(
            investor.board().movedRevision(),
            frozen(investor),
            progress.termsRevision(),
            progress.accountVersion(),
            shares,
            shares);
  }

  public boolean isReached(Investor investor, Problem problem) {
    return standsFor(investor)
        && accountVersion != investor.progress.accountVersion()
        && (last.areHeld(problem) || first.areHeld(problem));
  }

  private boolean standsFor(Investor investor) {
    return movedRevision == investor.board().movedRevision()
        && frozen == frozen(investor)
        && termsRevision == investor.progress.termsRevision();
  }

  private static long frozen(Investor investor) {
    PriceSnapshot sheet = investor.board().sheet();
    return AllocationFingerprint.of(sheet == null ? List.of() : sheet.warned());
  }
}
