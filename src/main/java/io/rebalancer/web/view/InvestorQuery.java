package io.rebalancer.web.view;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.Comparator.reverseOrder;

import io.rebalancer.model.Status;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A search of the table of investors. Absent figures sort last in either order, and ties go by id.
 *
 * @param search part of an investor's or a market's id, in any case
 * @param column one of {@link #COLUMNS}
 */
public record InvestorQuery(
    String search, @Nullable Status status, String column, boolean descending) {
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

  public List<AllocationSummary> run(AllocationIndex investors) {
    String wanted = search.toLowerCase(Locale.ROOT);
    return investors.all().stream()
        .map(AllocationHistory::summary)
        .filter(row -> status == null || row.status() == status)
        .filter(row -> matches(row.investorId(), wanted) || matches(row.marketId(), wanted))
        .sorted(order())
        .toList();
  }

  private static boolean matches(String name, String wanted) {
    return wanted.isEmpty() || name.toLowerCase(Locale.ROOT).contains(wanted);
  }

  private Comparator<AllocationSummary> order() {
    return switch (column) {
      case "marketId" -> by(AllocationSummary::marketId);
      case "status" -> by(AllocationSummary::status);
      case "capital" -> byFigure(AllocationSummary::capital);
      case "expectedReturn" -> byFigure(AllocationSummary::expectedReturn);
      case "volatility" -> byFigure(AllocationSummary::volatility);
      case "gap" -> byFigure(AllocationSummary::gap);
      case "asOf" -> by(AllocationSummary::asOf);
      default -> by(AllocationSummary::investorId);
    };
  }

  private <T extends Comparable<T>> Comparator<AllocationSummary> by(
      Function<AllocationSummary, @Nullable T> key) {
    Comparator<T> direction = descending ? reverseOrder() : naturalOrder();
    return comparing(key, nullsLast(direction));
  }

  /** An absent figure is NaN, which sorts last even when it is negated. */
  private Comparator<AllocationSummary> byFigure(ToDoubleFunction<AllocationSummary> figure) {
    return Comparator.comparingDouble(row -> (descending ? -1 : 1) * figure.applyAsDouble(row));
  }
}
