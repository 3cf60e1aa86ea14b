package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.OrderHold;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.investor.ActiveSubscription;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.order.OrderManager;
import io.rebalancer.book.order.OrderPlan;
import io.rebalancer.book.order.OrderPlan.PlanStep;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.solver.WarmStart;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** An investor in the scheduler. It holds the last decision, and makes every change to it. */
final class ScheduledInvestor {
  private final Investor investor;
  private final AllocationPublisher publisher;
  private final OrderManager orders;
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

  /** What became of the last decision's trades. */
  private PlanStep orderStep = PlanStep.NONE;

  /** The prices of the last decision, if it waits for a search or for open orders. */
  private @Nullable PriceSnapshot waitingSince;

  ScheduledInvestor(Investor investor, AllocationPublisher publisher, OrderManager orders) {
    this.investor = investor;
    this.publisher = publisher;
    this.orders = orders;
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
        && lastDecision.heldUntil() == DecisionState.NOT_HELD
        && orderStep != PlanStep.WAIT;
  }

  /**
   * Returns true if the last decision was cut short, and orders or an approval wait for the full
   * search.
   */
  boolean awaitsSearch() {
    return orderStep == PlanStep.SEARCH || orderStep == PlanStep.SEARCH_QUIETLY;
  }

  /**
   * Returns true if the last decision waits for a search or for open orders, and nothing but prices
   * has changed since.
   */
  boolean isStillWaiting(long now) {
    PriceSnapshot prices = market().prices();
    return waitingSince != null
        && prices != null
        && !termsOrAccountChanged()
        && !hasDateChanged()
        && RebalancePolicy.wouldRepeatHold(waitingSince, prices, market().newestSplitAt(), now);
  }

  /** Returns true if the last decision was made at other prices than the current ones. */
  boolean havePricesMoved() {
    PriceSnapshot prices = market().prices();
    return prices != null && prices.epoch() != priceEpoch;
  }

  @Nullable OrderHold orderHold(DecisionInput input, long now) {
    return orders.hold(input.terms(), now);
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
    publish(input, decision, prices, force, improvable, dueSince);
    priceEpoch = prices == null ? -1 : prices.epoch();
    taxDate = prices == null || input.terms().gainsTax() == null ? null : prices.date();
  }

  /** Takes a better decision from a background solve, which started at the given prices. */
  void improve(
      RebalanceDecision decision, PriceSnapshot prices, boolean force, boolean improvable) {
    endKeptHold();
    if (awaitsSearch()) {
      priceEpoch = prices.epoch();
    }
    publish(input(), decision, prices, force, improvable, -1);
  }

  private void publish(
      DecisionInput input,
      RebalanceDecision decision,
      @Nullable PriceSnapshot prices,
      boolean force,
      boolean improvable,
      long dueSince) {
    OrderPlan plan = orders.plan(input, decision, prices, market(), improvable);
    orderStep = plan.step();
    waitingSince = awaitsSearch() || orders.hasOpen(investor.id()) ? prices : null;
    if (orderStep == PlanStep.SEARCH_QUIETLY) {
      lastDecision = input.last().withMarketRevision(input.marketRevision()).withImprovable(true);
      return;
    }
    AllocationPublisher.Publication publication =
        publisher.publish(
            input, plan.decision(), prices, force || plan.mustPublish(), improvable, dueSince);
    lastDecision = publication.state();
    if (publication.allocation() != null
        && orders.carryOut(plan, publication.allocation(), input, market())) {
      outdate();
    }
  }

  /**
   * Calls for a new allocation, since orders have gone out or ended, or an approval was refused.
   */
  void outdate() {
    endKeptHold();
    // A search under way gives that allocation. To start it again for each refusal might never end.
    lastDecision =
        awaitsSearch() && !orders.hasOpen(investor.id())
            ? lastDecision.withoutFingerprint()
            : publisher.outdate(lastDecision);
  }

  /** Notes that the search for orders has been given up, so that any tick starts another. */
  void abandonSearch() {
    if (awaitsSearch()) {
      orderStep = PlanStep.WAIT;
      waitingSince = null;
    }
  }

  /** Has the next decision made again, even if no price has moved. */
  void forgetPrices() {
    priceEpoch = -1;
  }

  /** Notes that no further background solve will come. */
  void markFinal() {
    lastDecision = lastDecision.withImprovable(false);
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
    orderStep = PlanStep.NONE;
    waitingSince = null;
    lastDecision = DecisionState.none(investor.id(), lastDecision.sequence());
  }

  void reportDamaged(String reason) {
    discardWarmStart();
    lastDecision = publisher.publishDamaged(investor, lastDecision, reason);
  }
}
