package io.rebalancer.book.schedule;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.solver.WarmStart;

/**
 * A decision to hold that later ticks can repeat by its proof alone, without the account. It lasts
 * until the terms or the account change, or another decision is made.
 */
final class KeptHold {
  private final WarmStart warmStart;
  private final long accountVersion;

  /** Where the hold was last proved. */
  private PriceSnapshot prices;

  private long priceRevision;

  KeptHold(WarmStart warmStart, long accountVersion, LiveMarket market, PriceSnapshot prices) {
    this.warmStart = warmStart;
    this.accountVersion = accountVersion;
    this.prices = prices;
    priceRevision = market.priceRevision();
  }

  /** Returns true if the decision at the market's current prices would be the same hold. */
  boolean isProved(LiveMarket market, long now) {
    PriceSnapshot current = market.prices();
    return current != null
        && RebalancePolicy.wouldRepeatHold(prices, current, market.newestSplitAt(), now)
        && warmStart.provesHold(current.prices(), current.frozen());
  }

  /** Notes that the hold stands at the market's current prices. */
  void repeat(LiveMarket market, PriceSnapshot current) {
    prices = current;
    priceRevision = market.priceRevision();
  }

  /** The state that deciding in full at each tick would have left. */
  DecisionState bringUpToDate(DecisionState decided) {
    long marketRevision = prices.quotes().revision();
    return decided.marketRevision() == marketRevision
        ? decided
        : decided.repeatedAt(marketRevision, priceRevision, accountVersion, prices.date());
  }
}
