package io.rebalancer.web;

import static io.rebalancer.web.Decimals.money;
import static io.rebalancer.web.Decimals.plain;
import static java.util.Objects.requireNonNull;

import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.Term;
import io.rebalancer.web.view.GainsSelection;
import io.rebalancer.web.view.GainsSelection.GainTotals;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of realised gains.
 *
 * @param totals of the whole period, and not only of this page
 */
record GainsResponse(List<GainRow> items, long total, @Nullable String next, TotalsByTerm totals) {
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
}
