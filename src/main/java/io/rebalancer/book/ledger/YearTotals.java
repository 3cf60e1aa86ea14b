package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Fill;
import io.rebalancer.model.YearToDate;
import io.rebalancer.model.internal.InputRange;
import java.math.BigDecimal;
import java.time.MonthDay;

/**
 * The fees, taxes and turnover of one year in exact decimals: stated totals, plus the fills since.
 * Only the newest year is kept, since no budget depends on an earlier one.
 *
 * @param datedAt the date of the newest fill or statement in the totals. Its year is theirs.
 */
public record YearTotals(
    BigDecimal fees, BigDecimal taxes, BigDecimal turnover, long datedAt, Cutoff cutoff) {
  public static final YearTotals NONE = of(YearToDate.ZERO, Cutoff.NONE);

  public static YearTotals of(YearToDate stated, Cutoff cutoff) {
    return new YearTotals(
        BigDecimal.valueOf(stated.fees()),
        BigDecimal.valueOf(stated.taxes()),
        BigDecimal.valueOf(stated.turnover()),
        cutoff.asOf(),
        cutoff);
  }

  /** The totals after an activity. Fills give the same result in any order. */
  public YearTotals after(JournalEntry entry, MonthDay yearStart) {
    if (!(entry.activity() instanceof Fill fill) || cutoff.includes(entry)) {
      return this;
    }
    int yearsLater = AccountYears.of(fill.timestamp(), yearStart) - year(yearStart);
    if (yearsLater < 0) {
      return this;
    }
    YearTotals before = yearsLater == 0 ? this : NONE;
    return new YearTotals(
        before.fees.add(fill.fee()),
        before.taxes.add(fill.tax()),
        before.turnover.add(fill.value()),
        Math.max(datedAt, fill.timestamp()),
        cutoff);
  }

  int year(MonthDay yearStart) {
    return AccountYears.of(datedAt, yearStart);
  }

  boolean isZero() {
    return fees.signum() == 0 && taxes.signum() == 0 && turnover.signum() == 0;
  }

  YearToDate toYearToDate() {
    return new YearToDate(capped(fees), capped(taxes), capped(turnover));
  }

  /** No budget is above the largest amount, so a total beyond it leaves the same: nothing. */
  private static double capped(BigDecimal total) {
    return Math.min(total.doubleValue(), InputRange.LARGEST_AMOUNT);
  }
}
