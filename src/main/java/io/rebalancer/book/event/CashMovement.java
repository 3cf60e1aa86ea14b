package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.util.List;

/** A deposit, or a withdrawal if the amount is negative. */
public record CashMovement(String activityId, String investorId, BigDecimal amount, long timestamp)
    implements Activity {

  public CashMovement {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    amount = EventChecks.amount("amount", amount);
  }

  @Override
  public ActivityType type() {
    return ActivityType.CASH;
  }

  @Override
  public List<String> symbols() {
    return List.of();
  }

  @Override
  public CashMovement withTimestamp(long time) {
    return new CashMovement(activityId, investorId, amount, time);
  }
}
