package io.rebalancer.book.ledger;

import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.Fill;
import io.rebalancer.model.YearToDate;
import io.rebalancer.model.internal.InputRange;
import java.math.BigDecimal;
import java.time.MonthDay;
import org.jspecify.annotations.Nullable;

/**
 * The fees, taxes, turnover and realised gain of one year in exact decimals: stated totals, plus
 * the fills since. Only the newest year is kept, since no budget depends on an earlier one.
 *
 * @param datedAt the date of the newest fill or statement in the totals. Its year is theirs.
 */
public record YearTotals(
    BigDecimal fees,
    BigDecimal taxes,
    BigDecimal turnover,
    BigDecimal realisedGain,
    long datedAt,
    Cutoff cutoff) {
  public static final YearTotals NONE = of(YearToDate.ZERO, Cutoff.NONE);

  public static YearTotals of(YearToDate stated, Cutoff cutoff) {
    return new YearTotals(
        BigDecimal.valueOf(stated.fees()),
        BigDecimal.valueOf(stated.taxes()),
        BigDecimal.valueOf(stated.turnover()),
        BigDecimal.valueOf(stated.realisedGain()),
        cutoff.asOf(),
        cutoff);
  }

  /** The totals after an activity. Fills give the same result in any order. */
  public YearTotals after(JournalEntry entry, MonthDay yearStart) {
    if ((entry.activity().type() != ActivityType.FILL && entry.outcome() == null)
        || cutoff.includes(entry)) {
      return this;
    }
    int year = AccountYears.of(entry.timestamp(), yearStart);
    if (year < year(yearStart)) {
      return this;
    }
    YearTotals before = year == year(yearStart) ? this : NONE;
    BigDecimal gain = before.realisedGain.add(gainIn(year, entry.outcome(), yearStart));
    long newest = Math.max(datedAt, entry.timestamp());
    if (!(entry.activity() instanceof Fill fill)) {
      return new YearTotals(before.fees, before.taxes, before.turnover, gain, newest, cutoff);
    }
    Valuation valuation = entry.valuationOrGuess();
    return new YearTotals(
        before.fees.add(valuation.convert(fill.fee())),
        before.taxes.add(valuation.convert(fill.tax())),
        before.turnover.add(valuation.convert(fill.value())),
        gain,
        newest,
        cutoff);
  }

  /** A purchase that washes last year's loss restates last year. */
  private static BigDecimal gainIn(int year, @Nullable GainsOutcome outcome, MonthDay yearStart) {
    return outcome == null
        ? BigDecimal.ZERO
        : outcome.gains().stream()
            .filter(gain -> AccountYears.of(gain.timestamp(), yearStart) == year)
            .map(GainsOutcome.DatedGain::amount)
            .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  int year(MonthDay yearStart) {
    return AccountYears.of(datedAt, yearStart);
  }

  boolean isZero() {
    return fees.signum() == 0
        && taxes.signum() == 0
        && turnover.signum() == 0
        && realisedGain.signum() == 0;
  }

  YearToDate toYearToDate() {
    // Rebates may exceed the fees.
    return new YearToDate(
        Math.max(0, capped(fees)), capped(taxes), capped(turnover), capped(realisedGain));
  }

  /** No budget is above the largest amount, so a total beyond it leaves the same: nothing. */
  private static double capped(BigDecimal total) {
    return Math.max(
        -InputRange.LARGEST_AMOUNT, Math.min(total.doubleValue(), InputRange.LARGEST_AMOUNT));
  }
}
