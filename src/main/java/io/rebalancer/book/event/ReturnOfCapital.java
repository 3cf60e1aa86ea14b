package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.util.List;

/** A payment for each share held, which lowers its basis. */
public record ReturnOfCapital(
    String activityId, String investorId, String symbol, BigDecimal perShare, long timestamp)
    implements Activity {

  public ReturnOfCapital {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.name("symbol", symbol);
    perShare = EventChecks.nonNegative("perShare", perShare);
  }

  @Override
  public ActivityType type() {
    return ActivityType.RETURN_OF_CAPITAL;
  }

  @Override
  public List<String> symbols() {
    return List.of(symbol);
  }

  @Override
  public ReturnOfCapital withTimestamp(long time) {
    return new ReturnOfCapital(activityId, investorId, symbol, perShare, time);
  }
}
