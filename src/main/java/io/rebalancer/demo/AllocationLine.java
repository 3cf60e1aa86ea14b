package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Side;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Formats an allocation as one line for the terminal. */
final class AllocationLine {
  private static final int MAX_TRADES = 2;

  private AllocationLine() {}

  static String of(Allocation allocation) {
    return String.format(
        Locale.ROOT,
        "%-8s #%-3d %-10s %s%s",
        allocation.investorId(),
        requireNonNull(allocation.stamp()).sequence(),
        allocation.status(),
        summary(allocation),
        frozen(allocation));
  }

  private static String summary(Allocation allocation) {
    Allocation.Figures figures = allocation.figures();
    if (figures == null) {
      Diagnosis diagnosis = requireNonNull(allocation.diagnosis());
      return diagnosis.remedies().isEmpty()
          ? diagnosis.message()
          : remedy(diagnosis.remedies().get(0));
    }
    String action =
        allocation.trades().isEmpty()
            ? "holds " + allocation.positions().size() + " positions, nothing to trade"
            : trades(allocation.trades());
    SolverReport solver = allocation.solver();
    return String.format(
            Locale.ROOT,
            "return %4.1f%%  risk %4.1f%%  %s",
            100 * figures.expectedReturn(),
            100 * figures.volatility(),
            action)
        + (solver == null ? "" : String.format(Locale.ROOT, " (%.1f ms)", solver.millis()));
  }

  private static String remedy(Diagnosis.Remedy remedy) {
    return remedy.value() == null
        ? "the rules can be met without " + remedy.parameter()
        : String.format(
            Locale.ROOT,
            "the rules can be met with a %s of about %.4f",
            remedy.parameter(),
            remedy.value());
  }

  private static String trades(List<Trade> trades) {
    String first =
        trades.stream()
            .limit(MAX_TRADES)
            .map(
                trade ->
                    String.format(
                        Locale.ROOT,
                        "%s %,.0f %s",
                        trade.side() == Side.BUY ? "buy" : "sell",
                        trade.shares(),
                        trade.symbol()))
            .collect(Collectors.joining(", "));
    return trades.size() > MAX_TRADES
        ? first + " and " + (trades.size() - MAX_TRADES) + " more"
        : first;
  }

  /** Shows each warning up to its colon, which is the part that names the asset and its state. */
  private static String frozen(Allocation allocation) {
    return allocation.status() == Status.WAITING
        ? ""
        : allocation.warnings().stream()
            .map(warning -> " [" + warning.split(":", 2)[0] + "]")
            .collect(Collectors.joining());
  }
}
