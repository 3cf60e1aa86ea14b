package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.investor.ActiveSubscription;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.solver.WarmStart;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** An investor in the scheduler. It holds the last decision, and makes every change to it. */
final class ScheduledInvestor {
  private final Investor investor;
  private final AllocationPublisher publisher;
  private final SolveTimeBudget timeBudget = new SolveTimeBudget();
  private final DueQueue.Entry queueEntry = new DueQueue.Entry(this);

  /** As of the last full decision: {@link #lastDecision()} adds the ticks of a kept hold. */
  private DecisionState lastDecision;

  private @Nullable WarmStart warmStart;
  private @Nullable KeptHold keptHold;

  /** The {@linkplain PriceSnapshot#epoch epoch} of the last decision's prices, or -1 if unknown. */
  private long priceEpoch = -1;

  /** The date of those prices, or null if no gains tax makes it matter. */
  private @Nullable LocalDate taxDate;

  ScheduledInvestor(Investor investor, AllocationPublisher publisher) {
    this.investor = investor;
    this.publisher = publisher;
    lastDecision = DecisionState.none(investor.id(), 0);
  }

  Investor investor() {
    return investor;
  }

  SolveTimeBudget timeBudget() {
    return timeBudget;
  }

  DueQueue.Entry queueEntry() {
    return queueEntry;
  }

  DecisionState lastDecision() {
    return keptHold == null ? lastDecision : keptHold.bringUpToDate(lastDecision);
  }

  long heldUntil() {
    return lastDecision.heldUntil();
  }

  /** Null without an objective, since the last decision then has all that a solve starts from. */
  @Nullable WarmStart warmStart(Subscription terms) {
    if (terms.objective() == null) {
      warmStart = null;
    } else if (warmStart == null) {
      warmStart = new WarmStart();
    }
    return warmStart;
  }

  AnswerSource lastSource() {
    return warmStart == null ? AnswerSource.SEARCH : warmStart.lastSource();
  }

  /** Returns true if the last decision was a hold that ticks can repeat without the account. */
  boolean hasKeptHold() {
    return keptHold != null && !termsOrAccountChanged();
  }

  /** Returns true if that hold came from a proof, so that the next is likely to as well. */
  boolean hasKeptProof() {
    return hasKeptHold() && lastSource() != AnswerSource.SEARCH;
  }

  /** Returns true if the kept hold is proved at the current prices. */
  boolean isHoldProved(long now) {
    return keptHold != null && keptHold.isProved(market(), now);
  }

  /** Keeps the decision that was just taken, which is an optimal hold. */
  void keepHold() {
    if (warmStart != null) {
      keptHold =
          new KeptHold(
              warmStart,
              investor.versions().accountVersion(),
              market(),
              requireNonNull(market().prices()));
    }
  }

  private void endKeptHold() {
    lastDecision = lastDecision();
    keptHold = null;
  }

  /** Drops a warm start that may be at fault. */
  void discardWarmStart() {
    endKeptHold();
    warmStart = null;
  }

  boolean isSubscribed() {
    return investor.isSubscribed();
  }

  /** Only while {@link #isSubscribed}, like {@link #market} and {@link #input}. */
  ActiveSubscription active() {
    return requireNonNull(investor.active());
  }

  LiveMarket market() {
    return investor.market();
  }

  DecisionInput input() {
    return DecisionInput.of(active(), investor.versions(), lastDecision());
  }

  /** Returns true if the terms or the account have changed since the last decision. */
  boolean termsOrAccountChanged() {
    return lastDecision.investorRevision() != investor.versions().revision();
  }

  /** Returns true if the last decision was for the current terms, account and market revision. */
  boolean isUpToDate() {
    return !termsOrAccountChanged() && lastDecision().marketRevision() == market().revision();
  }

  /**
   * Returns true if only the prices' timestamps have changed since the last decision, and with a
   * gains tax not their date.
   */
  boolean onlyTimestampsChanged() {
    PriceSnapshot prices = market().prices();
    return prices != null
        && prices.epoch() == priceEpoch
        && !hasDateChanged()
        && !termsOrAccountChanged()
        && lastDecision.heldUntil() == DecisionState.NOT_HELD;
  }

  private boolean hasDateChanged() {
    PriceSnapshot prices = market().prices();
    return taxDate != null && prices != null && !taxDate.equals(prices.date());
  }

  void restore(DecisionState stored) {
    lastDecision = stored;
  }

  /** Notes that the last decision still stands at the market's current revision. */
  void confirm() {
    PriceSnapshot prices = requireNonNull(market().prices());
    priceEpoch = prices.epoch();
    taxDate = taxDate == null ? null : prices.date();
    if (keptHold != null) {
      keptHold.repeat(market(), prices);
    } else {
      lastDecision = lastDecision.withMarketRevision(market().revision());
    }
  }

  /** Takes a decision at the input's prices. See {@link AllocationPublisher#publish}. */
  void decide(
      DecisionInput input,
      RebalanceDecision decision,
      boolean force,
      boolean improvable,
      long dueSince) {
    PriceSnapshot prices = input.prices();
    keptHold = null;
    lastDecision = publisher.publish(input, decision, prices, force, improvable, dueSince);
    priceEpoch = prices == null ? -1 : prices.epoch();
    taxDate = prices == null || input.terms().gainsTax() == null ? null : prices.date();
  }

  /** Takes a better decision from a background solve, which started at the given prices. */
  void improve(
      RebalanceDecision decision, PriceSnapshot prices, boolean force, boolean improvable) {
    endKeptHold();
    lastDecision = publisher.publish(input(), decision, prices, force, improvable, -1);
  }

  /** Notes that no further background solve will come. */
  void markFinal() {
    lastDecision = lastDecision.asFinal();
  }

  /** Restates the warm start in the shares after a split. Returns true if that changed it. */
  boolean applySplit(String symbol, StockSplit split) {
    endKeptHold();
    DecisionState before = lastDecision;
    lastDecision = before.adjustedFor(symbol, split);
    return !lastDecision.equals(before);
  }

  /** Forgets all but the sequence number, from which a later subscription goes on. */
  void reset() {
    discardWarmStart();
    lastDecision = DecisionState.none(investor.id(), lastDecision.sequence());
  }

  void reportDamaged(String reason) {
    discardWarmStart();
    lastDecision = publisher.publishDamaged(investor, lastDecision, reason);
  }
}
