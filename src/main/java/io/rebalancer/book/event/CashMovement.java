package io.rebalancer.book.event;

import java.math.BigDecimal;

/** A deposit, or with an amount below 0 a withdrawal. */
public record CashMovement(String activityId, String investorId, BigDecimal amount, long timestamp)
    implements Activity {

  public CashMovement {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    amount = EventChecks.amount("amount", amount);
  }
}
