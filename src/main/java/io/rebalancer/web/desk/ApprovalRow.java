package io.rebalancer.web.desk;

import static io.rebalancer.web.view.Columns.byFigure;

import io.rebalancer.web.view.AllocationSummary.Figure;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An allocation that an approval would turn into orders. A figure that is absent is NaN. */
public record ApprovalRow(
    String investorId,
    long sequence,
    String marketId,
    @Nullable String modelId,
    @Nullable String currency,
    @Nullable Instant asOf,
    @Figure double benefit,
    double fees,
    double taxes,
    @Figure double gainsTax,
    int trades,
    double turnover) {

  /** The largest benefit first. Allocations without an objective have none, and go by turnover. */
  public static final Comparator<ApprovalRow> ORDER =
      byFigure(ApprovalRow::benefit, true)
          .thenComparing(byFigure(ApprovalRow::turnover, true))
          .thenComparing(ApprovalRow::investorId);
}
