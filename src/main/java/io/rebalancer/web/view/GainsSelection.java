package io.rebalancer.web.view;

import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.Term;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some of an investor's realised gains. It travels between instances as JSON, so fields may only be
 * added.
 *
 * @param total the number of rows in the period, on all pages
 * @param totals of the same rows
 * @param last the place of the last of the {@code rows}, if more follow
 */
public record GainsSelection(
    List<RealisedGain> rows,
    long total,
    Map<Term, GainTotals> totals,
    GainsReport.@Nullable GainPlace last) {
  /** The sums of some rows. */
  public record GainTotals(
      BigDecimal proceeds, BigDecimal basis, BigDecimal disallowedLoss, BigDecimal gain) {
    private static final GainTotals ZERO =
        new GainTotals(BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO);

    public GainTotals plus(GainTotals other) {
      return new GainTotals(
          proceeds.add(other.proceeds),
          basis.add(other.basis),
          disallowedLoss.add(other.disallowedLoss),
          gain.add(other.gain));
    }
  }

  /**
   * Selects the rows that were sold from one day to another, both included, and that come after a
   * place.
   */
  public static GainsSelection of(
      GainsReport report,
      @Nullable LocalDate from,
      @Nullable LocalDate to,
      GainsReport.@Nullable GainPlace after,
      int limit) {
    Map<Term, GainTotals> totals =
        new EnumMap<>(Map.of(Term.SHORT, GainTotals.ZERO, Term.LONG, GainTotals.ZERO));
    List<RealisedGain> rows = new ArrayList<>();
    GainsReport.GainPlace last = null;
    boolean more = false;
    long total = 0;
    for (Map.Entry<GainsReport.GainPlace, RealisedGain> entry : report.gains().entrySet()) {
      RealisedGain row = entry.getValue();
      if ((from != null && row.sold().isBefore(from)) || (to != null && row.sold().isAfter(to))) {
        continue;
      }
      total++;
      totals.merge(
          row.term(),
          new GainTotals(row.proceeds(), row.basis(), row.disallowedLoss(), row.gain()),
          GainTotals::plus);
      if (after != null && entry.getKey().compareTo(after) <= 0) {
        continue;
      }
      if (rows.size() < limit) {
        rows.add(row);
        last = entry.getKey();
      } else {
        more = true;
      }
    }
    return new GainsSelection(rows, total, totals, more ? last : null);
  }
}
