package io.rebalancer.cli;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Market;
import io.rebalancer.model.Position;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.Trade;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Formats an allocation as a text table. */
final class AllocationTable {
  private static final int WIDTH = 80;

  private final StringBuilder text = new StringBuilder();

  private AllocationTable() {}

  static String of(Problem problem, Allocation allocation) {
    AllocationTable table = new AllocationTable();
    table.summary(problem, allocation);
    table.positions(problem.market(), allocation.positions());
    table.trades(allocation.trades());
    table.soldLots(allocation.trades());
    if (allocation.diagnosis() != null) {
      table.diagnosis(allocation.diagnosis());
    }
    allocation.warnings().forEach(warning -> table.line("  Warning: " + warning));
    return table.text.toString();
  }

  private void summary(Problem problem, Allocation allocation) {
    line(allocation.investorId() + " in " + allocation.marketId() + ": " + allocation.status());
    if (allocation.explanation() != null) {
      wrapped(allocation.explanation().summary());
    }
    Allocation.Figures figures = allocation.figures();
    if (figures != null && allocation.capital() != null) {
      line(
          "  capital "
              + money(allocation.capital())
              + ", fees "
              + money(figures.fees())
              + ", taxes "
              + money(figures.taxes())
              + ", cash left "
              + money(figures.cash()));
      if (figures.realisedGain() != null && figures.gainsTax() != null) {
        line(
            "  realised gain "
                + money(figures.realisedGain())
                + ", gains tax "
                + money(figures.gainsTax()));
      }
      line("  " + returnAndRisk(problem, figures) + ", " + minimised(figures));
    }
    SolverReport solver = allocation.solver();
    if (solver != null) {
      String base = problem.subscription().objective() == null ? "" : " of capital";
      String gap =
          solver.gap() == null ? "" : format("gap %.4f%%", 100 * solver.gap()) + base + ", ";
      line(
          "  "
              + solver.method()
              + ": "
              + gap
              + solver.nodes()
              + " nodes, "
              + format("%.1f ms", solver.millis()));
    }
    if (!allocation.binding().isEmpty()) {
      line("  binding: " + String.join(", ", allocation.binding()));
    }
    allocation.tolerated().forEach(this::tolerated);
  }

  private static String returnAndRisk(Problem problem, Allocation.Figures figures) {
    String risk;
    if (!problem.market().hasRiskModel()) {
      risk = "distance from the benchmark ";
    } else {
      risk = problem.subscription().benchmark().isEmpty() ? "volatility " : "tracking error ";
    }
    risk += percent(figures.volatility());
    return Double.isNaN(figures.expectedReturn())
        ? risk
        : "expected return " + percent(figures.expectedReturn()) + ", " + risk;
  }

  private static String minimised(Allocation.Figures figures) {
    return figures.loss() == null || figures.lossIfHeld() == null
        ? "variance " + number(figures.variance())
        : "loss " + money(figures.loss()) + " (" + money(figures.lossIfHeld()) + " if held)";
  }

  private void tolerated(ToleratedBreach breach) {
    String subject = breach.symbol() == null ? "" : " for " + breach.symbol();
    line(
        "  tolerated: "
            + breach.rule()
            + subject
            + " moved from "
            + percent(breach.limit())
            + " to "
            + percent(breach.movedTo()));
  }

  private void positions(Market market, List<Position> positions) {
    List<List<String>> rows = new ArrayList<>();
    for (Position held : positions) {
      rows.add(
          List.of(
              held.symbol(),
              number(held.lots()),
              number(held.shares()),
              number(held.price()),
              money(held.value()),
              percent(held.weight()),
              held.localPrice() == null
                  ? ""
                  : number(held.localPrice())
                      + " "
                      + market.asset(market.indexOf(held.symbol())).currency()));
    }
    columns(List.of("Position", "Lots", "Shares", "Price", "Value", "Weight", "Local price"), rows);
  }

  private void trades(List<Trade> trades) {
    List<List<String>> rows = new ArrayList<>();
    for (Trade trade : trades) {
      rows.add(
          List.of(
              trade.side() + " " + trade.symbol(),
              number(trade.lots()),
              number(trade.shares()),
              money(trade.value()),
              money(trade.fee()),
              money(trade.tax())));
    }
    columns(List.of("Trade", "Lots", "Shares", "Value", "Fee", "Tax"), rows);
  }

  private void soldLots(List<Trade> trades) {
    List<List<String>> rows = new ArrayList<>();
    for (Trade trade : trades) {
      for (SoldLot lot : trade.taxLots()) {
        rows.add(
            List.of(
                lot.id() == null ? trade.symbol() : trade.symbol() + " " + lot.id(),
                Objects.toString(lot.acquired(), "unknown"),
                lot.term().name(),
                number(lot.shares()),
                money(lot.gain()),
                lot.disallowedLoss() > 0 ? money(lot.disallowedLoss()) : ""));
      }
    }
    columns(List.of("Tax lot sold", "Acquired", "Term", "Shares", "Gain", "Disallowed loss"), rows);
  }

  private void diagnosis(Diagnosis diagnosis) {
    line("  " + diagnosis.message());
    for (Diagnosis.Remedy remedy : diagnosis.remedies()) {
      Double value = remedy.value();
      line(
          value == null
              ? "  Remedy: remove " + remedy.parameter()
              : "  Remedy: set "
                  + remedy.parameter()
                  + " to "
                  + BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
  }

  /** Leaves out the last column if no row fills it. */
  private void columns(List<String> header, List<List<String>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    List<List<String>> cells = new ArrayList<>(List.of(header));
    rows.forEach(row -> cells.add(row.stream().map(Terminal::escape).toList()));
    StringBuilder pattern = new StringBuilder();
    int last = header.size() - 1;
    int shown = rows.stream().allMatch(row -> row.get(last).isEmpty()) ? last : last + 1;
    for (int i = 0; i < shown; i++) {
      int column = i;
      int width = cells.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
      pattern.append(i == 0 ? "  %-" : "  %").append(width).append('s');
    }
    line("");
    cells.forEach(row -> line(pattern.toString().formatted(row.toArray()).stripTrailing()));
  }

  /** Breaks a sentence at spaces, to keep it as narrow as the rest. */
  private void wrapped(String sentence) {
    StringBuilder row = new StringBuilder(" ");
    for (String word : sentence.split(" ", -1)) {
      if (row.length() > 1 && row.length() + 1 + word.length() > WIDTH) {
        line(row.toString());
        row.setLength(1);
      }
      row.append(' ').append(word);
    }
    line(row.toString());
  }

  private void line(String line) {
    text.append(Terminal.escape(line)).append('\n');
  }

  private static String money(double amount) {
    return format("%,.2f", Math.abs(amount) < 0.005 ? 0 : amount);
  }

  private static String percent(double fraction) {
    return format("%.2f%%", 100 * fraction);
  }

  private static String number(double number) {
    return BigDecimal.valueOf(number)
        .round(new MathContext(12))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static String format(String pattern, double number) {
    return String.format(Locale.ROOT, pattern, number);
  }
}
