package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.EventChecks;
import java.math.BigDecimal;

/** Thrown for an activity that an account cannot take. The ledger is then unchanged. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  Refusal(String reason) {
    super(reason, null, false, false);
  }

  static BigDecimal unlessWithinRange(BigDecimal amount) throws Refusal {
    if (!EventChecks.isAmount(amount)) {
      throw new Refusal("it would take the account's cash or shares past the limit of 1e18");
    }
    return amount;
  }

  String reason() {
    return requireNonNull(getMessage());
  }
}
