package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Side;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Prints a line for each allocation that tells something new, and the reason where an account
 * starts to trade.
 */
final class AllocationPrinter {
  private static final int MAX_TRADES = 2;
  private static final Set<String> ON_APPROVAL =
      DemoInvestors.all().stream()
          .filter(DemoInvestors.Profile::needsApproval)
          .map(profile -> profile.subscription().investorId())
          .collect(Collectors.toSet());

  private final Consumer<String> lines;
  private final Map<String, Allocation> newest = new HashMap<>();

  /** The investors that are on their way to a target, which can take several batches. */
  private final Set<String> trading = new HashSet<>();

  AllocationPrinter(Consumer<String> lines) {
    this.lines = lines;
  }

  void print(Allocation allocation) {
    String id = allocation.investorId();
    Allocation before = newest.put(id, allocation);
    if (before != null
        && isWaiting(before)
        && isWaiting(allocation)
        && before.status() == allocation.status()) {
      return;
    }
    lines.accept(
        String.format(
            Locale.ROOT,
            "%-8s #%-3d %-10s %s%s",
            id,
            requireNonNull(allocation.stamp()).sequence(),
            allocation.status(),
            summary(allocation),
            frozen(allocation)));
    if (allocation.trades().isEmpty()) {
      if (allocation.status() != Status.HOLD) {
        trading.remove(id);
      }
    } else if (trading.add(id) && allocation.explanation() != null) {
      lines.accept("  " + allocation.explanation().summary());
    }
    if (needsApproval(allocation)) {
      lines.accept("  No order goes out until you approve it on the dashboard.");
    }
  }

  /** While an account waits for fills or an approval, each fill or tick can bring an allocation. */
  private static boolean isWaiting(Allocation allocation) {
    return allocation.status() == Status.HOLD || needsApproval(allocation);
  }

  private static boolean needsApproval(Allocation allocation) {
    return ON_APPROVAL.contains(allocation.investorId()) && !allocation.trades().isEmpty();
  }

  private static String summary(Allocation allocation) {
    if (allocation.figures() == null || allocation.status() == Status.HOLD) {
      Diagnosis diagnosis = requireNonNull(allocation.diagnosis());
      return diagnosis.remedies().isEmpty()
          ? diagnosis.message()
          : remedy(diagnosis.remedies().get(0));
    }
    String action =
        allocation.trades().isEmpty() ? holding(allocation) : trades(allocation.trades());
    SolverReport solver = allocation.solver();
    return action
        + (solver == null ? "" : String.format(Locale.ROOT, " (%.1f ms)", solver.millis()));
  }

  private static String holding(Allocation allocation) {
    return "holds "
        + allocation.positions().size()
        + " positions"
        + (allocation.explanation() == null
            ? ", nothing to trade"
            : ", since no trade pays enough");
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
