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

  public List<Summary> run(AllocationIndex investors) {
    String wanted = search.toLowerCase(Locale.ROOT);
    return investors.all().stream()
        .map(AllocationHistory::summary)
        .filter(row -> status == null || row.status() == status)
        .filter(row -> holds(row.investorId(), wanted) || holds(row.marketId(), wanted))
        .sorted(order())
        .toList();
  }

  private static boolean holds(String name, String wanted) {
    return wanted.isEmpty() || name.toLowerCase(Locale.ROOT).contains(wanted);
  }

  private Comparator<Summary> order() {
    return switch (column) {
      case "marketId" -> by(Summary::marketId);
      case "status" -> by(Summary::status);
      case "capital" -> byFigure(Summary::capital);
      case "expectedReturn" -> byFigure(Summary::expectedReturn);
      case "volatility" -> byFigure(Summary::volatility);
      case "gap" -> byFigure(Summary::gap);
      case "asOf" -> by(Summary::asOf);
      default -> by(Summary::investorId);
    };
  }

  private <T extends Comparable<T>> Comparator<Summary> by(Function<Summary, @Nullable T> key) {
    Comparator<T> direction = descending ? reverseOrder() : naturalOrder();
    return comparing(key, nullsLast(direction));
  }

  /** NaN is the greatest double, whatever its sign. */
  private Comparator<Summary> byFigure(ToDoubleFunction<Summary> figure) {
    return Comparator.comparingDouble(row -> (descending ? -1 : 1) * figure.applyAsDouble(row));
  }
}
