package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.util.List;

/**
 * A new ticker, or a merger for shares: each share becomes {@code ratio} shares of another symbol.
 */
public record Exchange(
    String activityId,
    String investorId,
    String symbol,
    String into,
    BigDecimal ratio,
    long timestamp)
    implements Activity {

  public Exchange {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.twoSymbols(symbol, into);
    ratio = EventChecks.positive("ratio", ratio);
  }

  @Override
  public ActivityType type() {
    return ActivityType.EXCHANGE;
  }

  @Override
  public List<String> symbols() {
    return List.of(symbol, into);
  }

  @Override
  public Exchange withTimestamp(long time) {
    return new Exchange(activityId, investorId, symbol, into, ratio, time);
  }
}
