package io.rebalancer.web;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.Term;
import io.rebalancer.web.view.GainsSelection;
import io.rebalancer.web.view.GainsSelection.GainTotals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of realised gains.
 *
 * @param totals of the whole period, and not only of this page
 */
record GainsResponse(List<GainRow> items, long total, @Nullable String next, TotalsByTerm totals) {
  /**
   * A sale's proceeds are divided among its lots to 34 digits, of which these decimals are shown.
   */
  private static final int MONEY_DECIMALS = 8;

  /** What one sale realised on one lot. The CSV has the same columns. */
  record GainRow(
      String symbol,
      String lotId,
      String activityId,
      @Nullable LocalDate acquired,
      LocalDate sold,
      BigDecimal shares,
      BigDecimal proceeds,
      BigDecimal basis,
      BigDecimal disallowedLoss,
      BigDecimal gain,
      Term term) {
    static GainRow of(RealisedGain row) {
      return new GainRow(
          row.symbol(),
          row.lotId(),
          row.activityId(),
          row.acquired(),
          row.sold(),
          plain(row.shares()),
          money(row.proceeds()),
          money(row.basis()),
          money(row.disallowedLoss()),
          money(row.gain()),
          row.term());
    }
  }

  record TotalsByTerm(GainTotals shortTerm, GainTotals longTerm, GainTotals all) {}

  static GainsResponse of(GainsSelection selection, @Nullable String next) {
    GainTotals shortTerm = requireNonNull(selection.totals().get(Term.SHORT));
    GainTotals longTerm = requireNonNull(selection.totals().get(Term.LONG));
    return new GainsResponse(
        selection.rows().stream().map(GainRow::of).toList(),
        selection.total(),
        next,
        new TotalsByTerm(rounded(shortTerm), rounded(longTerm), rounded(shortTerm.plus(longTerm))));
  }

  private static GainTotals rounded(GainTotals totals) {
    return new GainTotals(
        money(totals.proceeds()),
        money(totals.basis()),
        money(totals.disallowedLoss()),
        money(totals.gain()));
  }

  private static BigDecimal money(BigDecimal amount) {
    return plain(amount.setScale(MONEY_DECIMALS, RoundingMode.HALF_EVEN));
  }

  /** With no trailing zeros, and 100 as 100 rather than 1E+2. */
  private static BigDecimal plain(BigDecimal number) {
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.setScale(Math.max(0, stripped.scale()));
  }
}
