package io.rebalancer.web;

import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds up the allocations of a {@link DryRun}. */
final class DryRunTally {
  private static final int LISTED = 50;

  /** If it is {@code estimated}, the counts from {@code trading} on and the totals are scaled. */
  record DryRunResponse(
      long accounts,
      long solved,
      boolean estimated,
      long trading,
      long tradingNow,
      long waiting,
      long infeasible,
      long unknown,
      long orders,
      List<DryRunTotal> totals,
      List<DryRunItem> items) {}

  record DryRunTotal(
      @Nullable String currency, double turnover, double fees, double taxes, double gainsTax) {}

  record DryRunItem(
      String investorId,
      Status status,
      @Nullable String currency,
      int orders,
      double turnover,
      double fees,
      double taxes,
      double gainsTax,
      @Nullable String message) {}

  private final List<DryRunItem> trading = new ArrayList<>();
  private final List<DryRunItem> unsolved = new ArrayList<>();
  private long solved;
  private long tradingNow;

  void add(Allocation allocation, boolean tradesNow, @Nullable String currency) {
    solved++;
    tradingNow += tradesNow ? 1 : 0;
    if (!allocation.trades().isEmpty()) {
      trading.add(item(allocation, currency));
    } else if (!allocation.status().isSolved() && allocation.status() != Status.HOLD) {
      unsolved.add(item(allocation, currency));
    }
  }

  private static DryRunItem item(Allocation allocation, @Nullable String currency) {
    Allocation.Figures figures = allocation.figures();
    return new DryRunItem(
        allocation.investorId(),
        allocation.status(),
        currency,
        allocation.trades().size(),
        allocation.trades().stream().mapToDouble(Trade::value).sum(),
        figures == null ? 0 : figures.fees(),
        figures == null ? 0 : figures.taxes(),
        figures == null ? 0 : requireNonNullElse(figures.gainsTax(), 0.0),
        allocation.diagnosis() == null ? null : allocation.diagnosis().message());
  }

  long solved() {
    return solved;
  }

  DryRunResponse scaledTo(long accounts) {
    double scale = solved == 0 ? 0 : (double) accounts / solved;
    Stream<DryRunItem> largest =
        trading.stream().sorted(comparingDouble(DryRunItem::turnover).reversed()).limit(LISTED);
    return new DryRunResponse(
        accounts,
        solved,
        solved < accounts,
        Math.round(scale * trading.size()),
        Math.round(scale * (double) tradingNow),
        scaledCount(Status.WAITING, scale),
        scaledCount(Status.INFEASIBLE, scale),
        scaledCount(Status.UNKNOWN, scale),
        Math.round(scale * sum(trading, DryRunItem::orders)),
        totals(scale),
        Stream.concat(largest, unsolved.stream().limit(LISTED)).toList());
  }

  private long scaledCount(Status status, double scale) {
    return Math.round(scale * sum(unsolved, item -> item.status() == status ? 1 : 0));
  }

  private List<DryRunTotal> totals(double scale) {
    Map<String, List<DryRunItem>> byCurrency = new TreeMap<>();
    for (DryRunItem item : trading) {
      byCurrency
          .computeIfAbsent(requireNonNullElse(item.currency(), ""), any -> new ArrayList<>())
          .add(item);
    }
    List<DryRunTotal> totals = new ArrayList<>();
    byCurrency.forEach(
        (currency, items) ->
            totals.add(
                new DryRunTotal(
                    items.get(0).currency(),
                    scale * sum(items, DryRunItem::turnover),
                    scale * sum(items, DryRunItem::fees),
                    scale * sum(items, DryRunItem::taxes),
                    scale * sum(items, DryRunItem::gainsTax))));
    return totals;
  }

  private static double sum(List<DryRunItem> items, ToDoubleFunction<DryRunItem> figure) {
    return items.stream().mapToDouble(figure).sum();
  }
}
