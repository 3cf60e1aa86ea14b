package io.rebalancer.history.positions;

import static io.rebalancer.history.positions.Meaning.ACCOUNT;
import static io.rebalancer.history.positions.Meaning.AMOUNT;
import static io.rebalancer.history.positions.Meaning.AVAILABLE;
import static io.rebalancer.history.positions.Meaning.BASE;
import static io.rebalancer.history.positions.Meaning.CASH;
import static io.rebalancer.history.positions.Meaning.CURRENCY;
import static io.rebalancer.history.positions.Meaning.CURRENT;
import static io.rebalancer.history.positions.Meaning.HOLDING;
import static io.rebalancer.history.positions.Meaning.SECURITY;
import static io.rebalancer.history.positions.Meaning.SWEEP;
import static io.rebalancer.history.positions.Meaning.TOTAL;
import static io.rebalancer.history.positions.Meaning.TRADE;
import static io.rebalancer.history.positions.Meaning.VALUE;

import io.rebalancer.history.positions.StatementRow.RowRole;
import org.jspecify.annotations.Nullable;

/** Recognises the labels of amounts, such as "Cash balance" and "Total value". */
final class Labels {

  private Labels() {}

  /** Returns what an amount with this label is, or null if it is of no use. */
  static @Nullable RowRole kindOf(Phrase label) {
    if (label.percent()) {
      return null;
    }
    if (isCash(label)) {
      return RowRole.BALANCE;
    }
    if (label.is(SWEEP, AMOUNT, CURRENT, VALUE, ACCOUNT, SECURITY, Meaning.ASSET_CLASS)) {
      return RowRole.CASH;
    }
    if (label.has(CASH) && label.is(AVAILABLE, CASH, AMOUNT, TOTAL, CURRENT, TRADE)) {
      return RowRole.AVAILABLE;
    }
    boolean valued =
        label.is(VALUE, TOTAL, ACCOUNT, SECURITY, HOLDING, CURRENT, BASE)
            && label.has(TOTAL, ACCOUNT, SECURITY, HOLDING)
            && label.length() > 1;
    return valued || label.is(TOTAL, ACCOUNT, SECURITY, HOLDING) ? RowRole.TOTAL : null;
  }

  static boolean isCash(Phrase label) {
    return label.is(CASH, AMOUNT, TOTAL, CURRENT, VALUE, ACCOUNT, BASE, CURRENCY, SWEEP);
  }
}
