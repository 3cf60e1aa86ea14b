package io.rebalancer.web.view;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search of the table of investors. Absent figures sort last in either order, and ties go by id.
 *
 * @param column one of {@link #COLUMNS}
 */
public record InvestorQuery(InvestorFilter filter, String column, boolean descending) {
  public static final List<String> COLUMNS =
      List.of(
          "investorId",
          "marketId",
          "status",
          "capital",
          "expectedReturn",
          "volatility",
          "gap",
          "asOf");

  /** Selects from the matching rows, as {@link Selection#of} does. */
  public Selection<AllocationSummary> select(
      Stream<AllocationSummary> all, @Nullable AllocationSummary after, int count) {
    return Selection.of(all.filter(filter::matches), order(), after, count);
  }

  public Comparator<AllocationSummary> order() {
    return byColumn().thenComparing(AllocationSummary::investorId);
  }

  private Comparator<AllocationSummary> byColumn() {
    return switch (column) {
      case "marketId" -> Columns.by(AllocationSummary::marketId, descending);
      case "status" -> Columns.by(AllocationSummary::status, descending);
      case "capital" -> Columns.byFigure(AllocationSummary::capital, descending);
      case "expectedReturn" -> Columns.byFigure(AllocationSummary::expectedReturn, descending);
      case "volatility" -> Columns.byFigure(AllocationSummary::volatility, descending);
      case "gap" -> Columns.byFigure(AllocationSummary::gap, descending);
      case "asOf" -> Columns.by(AllocationSummary::asOf, descending);
      default -> Columns.by(AllocationSummary::investorId, descending);
    };
  }
}
