package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row's price and value, once shares times price has been checked against the value.
 *
 * @param value in the account's currency, if the row has it in several
 * @param local the currency that the security is quoted in
 * @param remark what the user should know about the check
 */
record RowValue(
    @Nullable CellAmount price,
    @Nullable CellAmount value,
    @Nullable String local,
    Quoting quoting,
    @Nullable String remark) {

  /** What a price is the price of. */
  enum Quoting {
    PER_SHARE,
    IN_PENCE,
    PERCENT_OF_FACE
  }

  /** A price may be a little newer than the value beside it. */
  private static final double SLACK = 0.02;

  private static final double DEAREST_BOND = 200;

  /** Accrued interest may be part of a bond's value. */
  private static final double BOND_SLACK = 0.1;

  /**
   * Throws if the figures contradict each other.
   *
   * @param quoted the currency that the row or its section names
   * @param home the account's currency
   */
  static RowValue read(
      TableColumns table,
      Row row,
      double shares,
      @Nullable String quoted,
      @Nullable String home,
      SecurityRow security) {
    int priceColumn = table.column(ColumnRole.PRICE);
    CellAmount stated = table.figure(row, priceColumn);
    CellAmount price = stated == null ? null : stated.in(quoted);
    List<CellAmount> values = values(table, row, home);
    String local = price == null ? new CellAmount(0, null).in(quoted).currency() : price.currency();
    CellAmount value = values.isEmpty() ? null : values.get(0);
    boolean pence =
        CurrencyMarks.PENCE.equals(quoted)
            || CurrencyMarks.PENCE.equals(table.header().phrase(priceColumn).currency())
            || CurrencyMarks.PENCE.equals(CurrencyMarks.find(row.cell(priceColumn)));
    Quoting plain = pence ? Quoting.IN_PENCE : Quoting.PER_SHARE;
    if (row.cell(priceColumn).contains("%") || table.header().phrase(priceColumn).percent()) {
      return new RowValue(price, value, local, Quoting.PERCENT_OF_FACE, null);
    }
    if (price == null || value == null || price.amount() == 0) {
      return new RowValue(
          price,
          value == null ? null : value.in(local),
          local,
          security.isBond() && !pence ? Quoting.PERCENT_OF_FACE : plain,
          null);
    }
    double product = shares * price.amount();
    double rounding = 0.51 + shares * price.rounding();
    for (CellAmount candidate : values) {
      double gap = Math.abs(product - candidate.amount());
      if (gap <= rounding + SLACK * product && !CurrencyMarks.differ(local, candidate.currency())) {
        String currency = CurrencyMarks.firstKnown(local, candidate.currency());
        String remark =
            gap <= rounding + 1e-3 * product
                ? null
                : mismatch(shares, price, candidate) + " The number of shares was kept.";
        return new RowValue(
            price, candidate.equals(value) ? value.in(currency) : value, currency, plain, remark);
      }
    }
    double ratio = value.amount() / product;
    if (pence && value.currency() == null && Math.abs(ratio / 100 - 1) < SLACK) {
      return new RowValue(price, value.in(CurrencyMarks.PENCE), local, plain, null);
    }
    String valued = CurrencyMarks.firstKnown(value.currency(), home);
    double rate = table.peek(row, ColumnRole.EXCHANGE_RATE);
    boolean converted =
        CurrencyMarks.differ(local, valued)
            || Math.abs(ratio / rate - 1) < SLACK
            || Math.abs(ratio * rate - 1) < SLACK;
    boolean hundredth =
        converted
            ? CurrencyMarks.areNearParity(local, valued) && ratio > 0.0033 && ratio < 0.03
            : Math.abs(100 * ratio - 1) < BOND_SLACK;
    if (hundredth && !pence) {
      String currency = CurrencyMarks.firstKnown(local, valued);
      boolean likeShare =
          CurrencyMarks.POUND.equals(currency)
              || (currency == null
                  && (security.symbol().matches("[A-Z]{1,4}(\\.L?)?")
                      || price.amount() > DEAREST_BOND));
      return likeShare && !security.mayBeBond()
          ? new RowValue(
              price.times(0.01).in(currency),
              value.in(valued),
              currency,
              Quoting.IN_PENCE,
              "the price was read as pence, since the value is a hundredth of shares times price.")
          : new RowValue(price, value.in(valued), currency, Quoting.PERCENT_OF_FACE, null);
    }
    if (converted
        && ratio > 0
        && (!CurrencyMarks.areNearParity(local, valued) || (ratio > 0.33 && ratio < 3))) {
      return new RowValue(
          price,
          value.in(valued),
          CurrencyMarks.differ(local, valued) ? local : "another currency",
          security.isBond() ? Quoting.PERCENT_OF_FACE : plain,
          null);
    }
    throw ImportLog.fault(
        mismatch(shares, price, value)
            + (Math.abs(ratio / 100 - 1) < SLACK
                ? " That looks like an option on 100 shares, which cannot be held. Leave it out with --leave-out."
                : " Correct the file. If the value is in another currency than the price, name it with --currency, or skip this check with --column price=none."));
  }

  /** The row's values, with that in the account's currency first. */
  static List<CellAmount> values(TableColumns table, Row row, @Nullable String home) {
    List<CellAmount> values = new ArrayList<>();
    boolean found = false;
    for (int column : table.columns(ColumnRole.VALUE)) {
      CellAmount value = table.figure(row, column);
      if (value != null) {
        CellAmount marked =
            table.header().phrase(column).has(Meaning.BASE, Meaning.ACCOUNT)
                ? value.in(home)
                : value;
        boolean atHome = !found && home != null && home.equals(marked.currency());
        values.add(atHome ? 0 : values.size(), marked);
        found |= atHome;
      }
    }
    return values;
  }

  /** The value, or else shares times price. */
  @Nullable CellAmount valueOf(double shares) {
    return value != null || price == null
        ? value
        : price.times(quoting == Quoting.PERCENT_OF_FACE ? shares / 100 : shares);
  }

  private static String mismatch(double shares, CellAmount price, CellAmount value) {
    return "%s shares at %s make %s, but the value is %s."
        .formatted(CellAmount.show(shares), price, price.times(shares), value);
  }
}
