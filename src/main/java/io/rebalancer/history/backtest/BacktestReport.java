package io.rebalancer.history.backtest;

import static io.rebalancer.history.report.Unit.COUNT;
import static io.rebalancer.history.report.Unit.MONEY;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;
import static java.util.Objects.requireNonNull;

import io.rebalancer.history.backtest.StrategyResult.Day;
import io.rebalancer.history.report.Chart;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.report.Unit;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the report of a backtest. */
public final class BacktestReport {

  private record DatedFill(StrategyResult result, LocalDate day, Trade trade) {}

  private BacktestReport() {}

  public static Report of(Backtest backtest, List<StrategyResult> results) {
    Report report =
        new Report(
            "Backtest of " + backtest.subscription().investorId(),
            findings(results),
            List.of(
                summary(backtest, results),
                values(results),
                decisions(results.get(0)),
                fills(results)),
            List.of(
                chart(
                    "Value",
                    "After charges",
                    MONEY,
                    results,
                    result -> result.days.stream().mapToDouble(Day::value).toArray()),
                chart(
                    "Drawdown",
                    "Below the peak",
                    PERCENT,
                    results,
                    result -> Arrays.stream(result.drawdowns()).map(fall -> -fall).toArray()),
                chart("Fees and taxes", "Paid so far", MONEY, results, BacktestReport::costsSoFar)),
            method(backtest));
    return backtest.subscription().gainsTax() == null
        ? report
        : Report.join(report.title(), List.of(report, TaxReport.of(backtest, results)));
  }

  private static List<String> method(Backtest backtest) {
    List<String> method = new ArrayList<>();
    method.add(
        "The market is estimated %s from the last %d returns, and the account is rebalanced %s."
            .formatted(backtest.reestimate(), backtest.window(), backtest.rebalance()));
    method.add(
        "Orders are filled at the next good price, with the subscription's fees and taxes. A purchase is cut to the cash at hand.");
    if (backtest.subscription().objective() != null) {
      method.add(
          "The paper's model minimises the variance%s. It sets its caps aside, and takes %s for a missing one."
              .formatted(
                  PaperModel.tracksModel(backtest.subscription())
                      ? " against the model portfolio"
                      : "",
                  PERCENT.show(PaperModel.DEFAULT_CAP)));
      method.add(
          "The model portfolio is what the subscription would hold with no charges and no lots. Calendar trades back to it in whole lots every %d months, and Bands once a weight is more than %s of capital away."
              .formatted(
                  backtest.baselines().calendarMonths(),
                  PERCENT.show(backtest.baselines().band())));
    }
    method.add(
        "Classical is the same solver with every asset divisible, rounded to lots ("
            + backtest.rounding()
            + ").");
    method.add(
        "Equal weights and buy and hold trade whole lots and pay the same charges, but aim at no target. They may carry far more risk. Equal weights trades a position once it is a whole lot off.");
    method.add(
        "Turnover counts purchases and sales. Rules broken is the share of target portfolios that break a rule of the subscription.");
    method.add(
        "The test knows only the assets in the price files, so it flatters every strategy if those are the survivors.");
    return method;
  }

  private static List<String> findings(List<StrategyResult> results) {
    StrategyResult rebalancer = results.get(0);
    List<Day> days = rebalancer.days;
    List<String> findings = new ArrayList<>();
    findings.add(
        "From %s to %s, %s became %s."
            .formatted(
                days.get(0).day(),
                days.get(days.size() - 1).day(),
                MONEY.show(days.get(0).value()),
                MONEY.show(rebalancer.finalValue())));
    findings.add(
        Arrays.stream(Status.values())
            .filter(status -> rebalancer.decisions(decision -> decision.status() == status) > 0)
            .map(
                status ->
                    COUNT.show(rebalancer.decisions(decision -> decision.status() == status))
                        + " "
                        + status)
            .collect(Collectors.joining(", ", "Decisions: ", ".")));
    if (rebalancer.noAllocationShare() > 0) {
      findings.add(
          "Where no allocation was found, the account stayed as it was. The usual cause is a target above the estimated returns.");
    }
    results.stream().flatMap(result -> result.warnings.stream()).distinct().forEach(findings::add);
    return findings;
  }

  private static Table summary(Backtest backtest, List<StrategyResult> results) {
    Table.Builder<StrategyResult> table =
        Table.of("summary", "Results, with rates a year", results)
            .column("strategy", "Strategy", TEXT, StrategyResult::label)
            .column("finalValue", "Final value", MONEY, StrategyResult::finalValue)
            .column("yearlyReturn", "Return", PERCENT, StrategyResult::yearlyReturn)
            .column("volatility", "Volatility", PERCENT, StrategyResult::volatility)
            .column("maxDrawdown", "Drawdown", PERCENT, StrategyResult::maxDrawdown)
            .column("turnover", "Turnover", PERCENT, StrategyResult::turnover)
            .column("fees", "Fees", MONEY, result -> result.total(Trade::fee))
            .column("taxes", "Taxes", MONEY, result -> result.total(Trade::tax))
            .column("trades", "Trades", COUNT, result -> result.total(fill -> 1))
            .column("averageCash", "Cash", PERCENT, StrategyResult::averageCash)
            .column("rulesBroken", "Rules broken", PERCENT, StrategyResult::rulesBroken);
    if (!backtest.subscription().benchmark().isEmpty()) {
      table.column("trackingError", "Tracking error", PERCENT, StrategyResult::trackingError);
    }
    return table.build();
  }

  private static Table values(List<StrategyResult> results) {
    List<Day> days = results.get(0).days;
    Table.Builder<Integer> table =
        Table.of("values", "Values", IntStream.range(0, days.size()).boxed().toList())
            .column("date", "Date", TEXT, i -> days.get(i).day());
    results.forEach(
        result ->
            table.column(
                result.strategy.key, result.label(), MONEY, i -> result.days.get(i).value()));
    return table.buildDetail();
  }

  private static Table decisions(StrategyResult rebalancer) {
    return Table.of(
            "decisions",
            "Decisions",
            rebalancer.days.stream().filter(day -> day.decision() != null).toList())
        .column("date", "Date", TEXT, Day::day)
        .column("status", "Status", TEXT, day -> requireNonNull(day.decision()).status())
        .column(
            "orders",
            "Orders",
            TEXT,
            day ->
                requireNonNull(day.decision()).trades().stream()
                    .map(
                        trade ->
                            trade.side() + " " + TEXT.show(trade.shares()) + " " + trade.symbol())
                    .collect(Collectors.joining("; ")))
        .buildDetail();
  }

  private static Table fills(List<StrategyResult> results) {
    List<DatedFill> fills = new ArrayList<>();
    results.forEach(
        result ->
            result.days.forEach(
                day ->
                    day.fills()
                        .forEach(fill -> fills.add(new DatedFill(result, day.day(), fill)))));
    return Table.of("fills", "Fills", fills)
        .column("strategy", "Strategy", TEXT, fill -> fill.result().strategy.key)
        .column("date", "Date", TEXT, DatedFill::day)
        .column("symbol", "Symbol", TEXT, fill -> fill.trade().symbol())
        .column("side", "Side", TEXT, fill -> fill.trade().side())
        .column("shares", "Shares", COUNT, fill -> fill.trade().shares())
        .column("price", "Price", MONEY, fill -> fill.trade().value() / fill.trade().shares())
        .column("fee", "Fee", MONEY, fill -> fill.trade().fee())
        .column("tax", "Tax", MONEY, fill -> fill.trade().tax())
        .buildDetail();
  }

  private static double[] costsSoFar(StrategyResult result) {
    double[] costs =
        result.days.stream()
            .mapToDouble(day -> day.total(fill -> fill.fee() + fill.tax()))
            .toArray();
    Arrays.parallelPrefix(costs, Double::sum);
    return costs;
  }

  private static Chart chart(
      String title,
      String measure,
      Unit unit,
      List<StrategyResult> results,
      Function<StrategyResult, double[]> series) {
    List<Chart.Series> lines = new ArrayList<>();
    for (StrategyResult result : results) {
      double[] values = series.apply(result);
      lines.add(
          Chart.Series.of(
              result.label(),
              IntStream.range(0, values.length).boxed().toList(),
              i -> (double) result.days.get(i).day().toEpochDay(),
              i -> values[i]));
    }
    return new Chart(title, new Chart.Axis("", Unit.DAY), new Chart.Axis(measure, unit), lines);
  }
}
