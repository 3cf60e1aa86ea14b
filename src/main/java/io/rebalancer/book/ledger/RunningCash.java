package io.rebalancer.book.ledger;

import java.math.BigDecimal;

/** The cash of a {@link RunningLedger}. */
final class RunningCash {
  private BigDecimal balance;

  RunningCash(BigDecimal balance) {
    this.balance = balance;
  }

  BigDecimal balance() {
    return balance;
  }

  /** It may refuse, so a booking calls it after its other checks and before its other changes. */
  void add(BigDecimal amount) throws Refusal {
    balance = Refusal.unlessWithinRange(balance.add(amount));
  }
}
