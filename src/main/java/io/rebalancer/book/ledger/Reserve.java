package io.rebalancer.book.ledger;

import io.rebalancer.book.event.CashMovement;
import java.math.BigDecimal;

/** The money that is kept out of the capital: a stated amount, less the withdrawals since. */
public record Reserve(BigDecimal amount, Cutoff cutoff) {
  public static final Reserve NONE = new Reserve(BigDecimal.ZERO, Cutoff.NONE);

  /** The reserve after an activity. Withdrawals give the same result in any order. */
  public Reserve after(JournalEntry entry) {
    if (amount.signum() > 0
        && entry.activity() instanceof CashMovement movement
        && movement.amount().signum() < 0
        && !cutoff.includes(entry)) {
      return new Reserve(amount.add(movement.amount()).max(BigDecimal.ZERO), cutoff);
    }
    return this;
  }
}
