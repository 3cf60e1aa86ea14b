package io.rebalancer.book;

import java.math.BigDecimal;

/** A deposit, or with an amount below 0 a withdrawal. */
public record CashMovement(String activityId, String investorId, BigDecimal amount, long timestamp)
    implements Activity {

  public CashMovement {
    Ranges.name("activityId", activityId);
    Ranges.name("investorId", investorId);
    amount = Ranges.amount("amount", amount);
  }
}
