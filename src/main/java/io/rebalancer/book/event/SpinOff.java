package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.util.List;

/**
 * Each share earns {@code ratio} shares of a new company.
 *
 * @param basisShare the fraction of each lot's total basis that moves to the new shares
 */
public record SpinOff(
    String activityId,
    String investorId,
    String symbol,
    String into,
    BigDecimal ratio,
    BigDecimal basisShare,
    long timestamp)
    implements Activity {

  public SpinOff {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.twoSymbols(symbol, into);
    ratio = EventChecks.positive("ratio", ratio);
    basisShare = EventChecks.nonNegative("basisShare", basisShare);
    EventChecks.require(
        basisShare.compareTo(BigDecimal.ONE) <= 0,
        "basisShare",
        basisShare,
        "a fraction from 0 to 1");
  }

  @Override
  public ActivityType type() {
    return ActivityType.SPIN_OFF;
  }

  @Override
  public List<String> symbols() {
    return List.of(symbol, into);
  }

  @Override
  public SpinOff withTimestamp(long time) {
    return new SpinOff(activityId, investorId, symbol, into, ratio, basisShare, time);
  }
}
