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

/** An investor in the scheduler. It holds the last decision, and makes every change to it. */
final class ScheduledInvestor {
  private final Investor investor;
  private final AllocationPublisher publisher;
  private final SolveTimeBudget timeBudget = new SolveTimeBudget();
  private DecisionState lastDecision;

  /** The {@linkplain PriceSnapshot#epoch epoch} of the last decision's prices, or -1 if unknown. */
  private long priceEpoch = -1;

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

  DecisionState lastDecision() {
    return lastDecision;
  }

  boolean isSubscribed() {
    return investor.active() != null;
  }

  /** Only while {@link #isSubscribed}, like {@link #market} and {@link #input}. */
  ActiveSubscription active() {
    return requireNonNull(investor.active());
  }

  LiveMarket market() {
    return active().market();
  }

  DecisionInput input() {
    return DecisionInput.of(active(), investor.versions(), lastDecision);
  }

  /** Returns true if the terms or the account have changed since the last decision. */
  boolean termsOrAccountChanged() {
    return lastDecision.investorRevision() != investor.versions().revision();
  }

  /** Returns true if the last decision was for the current terms, account and market revision. */
  boolean isUpToDate() {
    return !termsOrAccountChanged() && lastDecision.marketRevision() == market().revision();
  }

  /** Returns true if only the prices' timestamps have changed since the last decision. */
  boolean onlyTimestampsChanged() {
    PriceSnapshot prices = market().prices();
    return prices != null
        && prices.epoch() == priceEpoch
        && !termsOrAccountChanged()
        && lastDecision.heldUntil() == DecisionState.NOT_HELD;
  }

  void restore(DecisionState stored) {
    lastDecision = stored;
  }

  /** Notes that the last decision still stands at the market's current revision. */
  void confirm() {
    lastDecision = lastDecision.withMarketRevision(market().revision());
  }

  /** Takes a decision at the input's prices. See {@link AllocationPublisher#publish}. */
  void decide(
      DecisionInput input,
      RebalanceDecision decision,
      boolean force,
      boolean improvable,
      long dueSince) {
    PriceSnapshot prices = input.prices();
    lastDecision = publisher.publish(input, decision, prices, force, improvable, dueSince);
    priceEpoch = prices == null ? -1 : prices.epoch();
  }

  /** Takes a better decision from a background solve, which started at the given prices. */
  void improve(
      RebalanceDecision decision, PriceSnapshot prices, boolean force, boolean improvable) {
    lastDecision = publisher.publish(input(), decision, prices, force, improvable, -1);
  }

  /** Notes that no further background solve will come. */
  void markFinal() {
    lastDecision = lastDecision.asFinal();
  }

  /** Restates the warm start in the shares after a split. Returns true if that changed it. */
  boolean applySplit(String symbol, StockSplit split) {
    DecisionState before = lastDecision;
    lastDecision = before.adjustedFor(symbol, split);
    return !lastDecision.equals(before);
  }

  /** Forgets all but the sequence number, from which a later subscription goes on. */
  void reset() {
    lastDecision = DecisionState.none(investor.id(), lastDecision.sequence());
  }

  void reportDamaged(String reason) {
    lastDecision = publisher.publishDamaged(investor, lastDecision, reason);
  }
}
