package io.rebalancer.book.ledger;

import io.rebalancer.book.event.CashMovement;
import java.math.BigDecimal;

/** The money that is kept out of the capital: a stated amount, less the withdrawals since. */
public record Reserve(BigDecimal amount, Cutoff cutoff) {
  public static final Reserve NONE = new Reserve(BigDecimal.ZERO, Cutoff.NONE);

  /** The reserve after an activity. Withdrawals give the same result in any order. */
  public Reserve after(JournalEntry entry) {
    if (mayLower(entry) && !cutoff.includes(entry)) {
      BigDecimal withdrawal = ((CashMovement) entry.activity()).amount();
      return new Reserve(amount.add(withdrawal).max(BigDecimal.ZERO), cutoff);
    }
    return this;
  }

  /**
   * Whether this is a withdrawal that was sent after the reserve but is dated before it. It may be
   * the payout itself, with a bank's value date, and then the money would be raised twice.
   */
  boolean mayHaveMissed(JournalEntry entry) {
    return mayLower(entry) && cutoff.includes(entry) && entry.source().timestamp() > cutoff.asOf();
  }

  private boolean mayLower(JournalEntry entry) {
    return amount.signum() > 0
        && entry.activity() instanceof CashMovement movement
        && movement.amount().signum() < 0;
  }
}
