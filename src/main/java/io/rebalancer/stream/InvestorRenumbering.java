package io.rebalancer.stream;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceTarget;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.store.LaterFormatException;
import io.rebalancer.store.StateCodec;
import java.util.List;
import java.util.Map;

/**
 * Rewrites the numbers in an investor's stored values that have a meaning only in their old book.
 *
 * @param oldPending the changes that are pending in the old book. They are the last of the new
 *     books' pending changes.
 * @param newPending how many changes are pending in the new books, where they are numbered from 1
 * @param priceRevisions see {@link PriceRevisions#translationTo}
 */
record InvestorRenumbering(
    List<MarketChange> oldPending, int newPending, Map<Long, Long> priceRevisions) {
  private static final long NO_REVISION = -1;

  /** A damaged value is kept as it is, for its new book to report. */
  byte[] apply(String key, byte[] value) {
    try {
      if (key.startsWith(DecisionState.KEY_PREFIX)
          && StateCodec.decode(value) instanceof DecisionState decision) {
        return StateCodec.encode(renumbered(decision));
      }
      if (newPending > 0
          && key.startsWith(InvestorState.KEY_PREFIX)
          && StateCodec.decode(value) instanceof InvestorState investor) {
        return StateCodec.encode(renumbered(investor));
      }
      return value;
    } catch (LaterFormatException e) {
      throw new ServiceException("The value of " + key + " cannot be read", e);
    } catch (IllegalStateException damaged) {
      return value;
    }
  }

  /** With no market revision the investor is due, so no price can go unanswered. */
  private DecisionState renumbered(DecisionState decision) {
    RebalanceTarget target = decision.target();
    return new DecisionState(
        decision.investorId(),
        decision.sequence(),
        decision.fingerprint(),
        decision.investorRevision(),
        NO_REVISION,
        decision.heldUntil(),
        decision.improvable(),
        decision.optimum(),
        target == null ? null : renumbered(target));
  }

  private RebalanceTarget renumbered(RebalanceTarget target) {
    return new RebalanceTarget(
        priceRevisions.getOrDefault(target.priceRevision(), NO_REVISION),
        target.frozenSymbolsHash(),
        target.termsRevision(),
        target.accountVersion(),
        target.first(),
        target.last(),
        target.taxDate());
  }

  private InvestorState renumbered(InvestorState investor) {
    long unapplied =
        oldPending.stream().filter(change -> change.number() > investor.lastMarketChange()).count();
    return new InvestorState(
        investor.investorId(),
        investor.subscriptions(),
        investor.lastNumber(),
        investor.unsubscribedAt(),
        investor.expiredUpTo(),
        investor.versions(),
        newPending - unapplied,
        investor.replaying(),
        investor.totals(),
        investor.firstDroppedAccountAt(),
        investor.year(),
        investor.droppedGainsTax(),
        investor.forgottenIds());
  }
}
