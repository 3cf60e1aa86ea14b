package io.rebalancer.web.view;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.Comparator.reverseOrder;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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

  /** So that a small selection is not sorted again after every few rows. */
  private static final int MIN_SURPLUS = 1000;

  /**
   * Some of the matching rows, in order.
   *
   * @param total the number of matching rows
   * @param before how many of them come before the selection
   */
  public record Selection(List<AllocationSummary> rows, long total, long before) {}

  /**
   * Selects the first {@code count} matching rows that come after a row, in one pass and without
   * sorting them all.
   *
   * @param after null to start with the first row
   */
  public Selection select(
      Stream<AllocationSummary> all, @Nullable AllocationSummary after, int count) {
    Selector selector = new Selector(order(), after, count);
    all.filter(filter::matches).forEach(selector::add);
    selector.trim();
    return new Selection(selector.rows, selector.total, selector.before);
  }

  private static final class Selector {
    private final Comparator<AllocationSummary> order;
    private final @Nullable AllocationSummary after;
    private final int count;
    private final List<AllocationSummary> rows = new ArrayList<>();
    private @Nullable AllocationSummary lastKept;
    private long total;
    private long before;

    Selector(Comparator<AllocationSummary> order, @Nullable AllocationSummary after, int count) {
      this.order = order;
      this.after = after;
      this.count = count;
    }

    void add(AllocationSummary row) {
      total++;
      if (after != null && order.compare(row, after) <= 0) {
        before++;
      } else if (lastKept == null || order.compare(row, lastKept) < 0) {
        rows.add(row);
        if (rows.size() >= 2L * count + MIN_SURPLUS) {
          trim();
        }
      }
    }

    void trim() {
      rows.sort(order);
      if (rows.size() > count) {
        rows.subList(count, rows.size()).clear();
        lastKept = rows.get(count - 1);
      }
    }
  }

  public Comparator<AllocationSummary> order() {
    return byColumn().thenComparing(AllocationSummary::investorId);
  }

  private Comparator<AllocationSummary> byColumn() {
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
