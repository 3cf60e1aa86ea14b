package io.rebalancer.book.order;

import io.rebalancer.book.investor.ActiveSubscription;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.model.Policy;
import java.util.HashMap;
import java.util.Map;

/**
 * Remembers the newest event of each market and model, and of each investor who is due, until a
 * decision can name it.
 */
public final class DecisionCauses {
  private final Map<String, DecisionCause> byInvestor = new HashMap<>();
  private final Map<LiveMarket, DecisionCause> byMarket = new HashMap<>();
  private final Map<String, DecisionCause> byModel = new HashMap<>();
  private final DecisionCause restart;

  DecisionCauses(long now) {
    restart = DecisionCause.restart(now);
  }

  public void note(Investor investor, DecisionCause cause) {
    ActiveSubscription active = investor.active();
    if (active != null && active.terms().policy().orders() != Policy.Orders.OFF) {
      byInvestor.put(investor.id(), cause);
    }
  }

  public void note(LiveMarket market, DecisionCause cause) {
    byMarket.put(market, cause);
  }

  public void noteModel(String modelId, DecisionCause cause) {
    byModel.put(modelId, cause);
  }

  /** Makes a model's newest change the investor's cause. */
  public void noteFollower(Investor investor, String modelId) {
    note(investor, byModel.getOrDefault(modelId, restart));
  }

  DecisionCause of(String investorId, LiveMarket market) {
    return byInvestor.getOrDefault(investorId, byMarket.getOrDefault(market, restart));
  }

  void forget(String investorId) {
    byInvestor.remove(investorId);
  }
}
