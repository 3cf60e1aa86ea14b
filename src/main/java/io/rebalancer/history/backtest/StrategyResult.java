package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** One strategy's history in a backtest, and its performance figures. */
public final class StrategyResult {

  /**
   * What was decided at a row's prices, to be filled at later ones.
   *
   * @param breaksRules whether the target portfolio breaks a rule of the subscription
   */
  record Decision(Status status, List<Trade> trades, boolean breaksRules) {
    static Decision of(Status status, Portfolio target) {
      return new Decision(status, target.trades(), !target.violations().isEmpty());
    }

    /** A decision to leave the account as it is. */
    static Decision none(Status status) {
      return new Decision(status, List.of(), false);
    }
  }

  /**
   * One row, after its fills.
   *
   * @param value the capital, which leaves out the reserve
   * @param taxPaid the gains tax that left the account on this row, or below 0 came into it
   * @param benchmarkReturn what the benchmark's weights earned since the row before, at no cost
   */
  record Day(
      LocalDate day,
      double value,
      double cash,
      double taxPaid,
      double benchmarkReturn,
      List<Trade> fills,
      @Nullable Decision decision) {
    double total(ToDoubleFunction<Trade> part) {
      return fills.stream().mapToDouble(part).sum();
    }
  }

  final Strategy strategy;
  final List<Day> days;
  final List<String> warnings;
  private final double periodsPerYear;
  private final @Nullable AfterTax afterTax;

  StrategyResult(
      Strategy strategy,
      List<Day> days,
      List<String> warnings,
      double periodsPerYear,
      @Nullable AfterTax afterTax) {
    this.afterTax = afterTax;
    this.strategy = strategy;
    this.days = days;
    this.warnings = warnings;
    this.periodsPerYear = periodsPerYear;
  }

  public String label() {
    return strategy.label;
  }

  double finalValue() {
    return days.get(days.size() - 1).value();
  }

  /** The compound annual return, after fees and taxes but before the gains tax. */
  public double yearlyReturn() {
    return yearlyGrowthTo(valuesBeforeTax()[days.size() - 1]);
  }

  /** Only for a subscription with a gains tax. */
  AfterTax afterTax() {
    return requireNonNull(afterTax);
  }

  /** The compound annual return after the gains tax that is paid or owed. */
  public double returnAfterTax() {
    return yearlyGrowthTo(afterTax().value());
  }

  /** The same if every holding is sold on the last day. */
  public double returnAfterSale() {
    return yearlyGrowthTo(afterTax().valueAfterSale());
  }

  private double yearlyGrowthTo(double value) {
    return Math.pow(value / days.get(0).value(), 1 / years()) - 1;
  }

  /** Each day's value if the gains tax had stayed in the account, and grown with it. */
  private double[] valuesBeforeTax() {
    double[] values = new double[days.size()];
    double scale = 1;
    for (int i = 0; i < values.length; i++) {
      Day day = days.get(i);
      scale *= day.taxPaid() == 0 ? 1 : 1 + day.taxPaid() / day.value();
      values[i] = scale * day.value();
    }
    return values;
  }

  public double volatility() {
    return yearlyDeviation(1, this::periodReturn);
  }

  /**
   * The volatility of the return over the benchmark's. It leaves out the first period, in which no
   * order has been filled yet.
   */
  public double trackingError() {
    return yearlyDeviation(2, i -> periodReturn(i) - days.get(i).benchmarkReturn());
  }

  /**
   * The standard error of the difference between this yearly return and another's, on the same
   * days.
   */
  public double standardErrorAgainst(StrategyResult other) {
    return yearlyDeviation(1, i -> periodReturn(i) - other.periodReturn(i)) / Math.sqrt(years());
  }

  /** The same history from the second row, without that row's fills, which open the positions. */
  public StrategyResult afterFirstFills() {
    List<Day> later = new ArrayList<>(days.subList(1, days.size()));
    Day first = later.get(0);
    later.set(
        0, new Day(first.day(), first.value(), first.cash(), 0, 0, List.of(), first.decision()));
    return new StrategyResult(strategy, later, warnings, periodsPerYear, afterTax);
  }

  private double periodReturn(int row) {
    return (days.get(row).value() + days.get(row).taxPaid()) / days.get(row - 1).value() - 1;
  }

  private double yearlyDeviation(int firstRow, IntToDoubleFunction periodReturn) {
    double[] returns = IntStream.range(firstRow, days.size()).mapToDouble(periodReturn).toArray();
    return Math.sqrt(StatUtils.variance(returns) * periodsPerYear);
  }

  /** Each day's drawdown: its loss from the highest value so far, as a fraction of that value. */
  double[] drawdowns() {
    double[] values = valuesBeforeTax();
    double[] drawdowns = new double[values.length];
    double peak = 0;
    for (int i = 0; i < drawdowns.length; i++) {
      peak = Math.max(peak, values[i]);
      drawdowns[i] = 1 - values[i] / peak;
    }
    return drawdowns;
  }

  public double maxDrawdown() {
    return StatUtils.max(drawdowns());
  }

  /** Annual turnover: purchases plus sales, as a fraction of the account's value. */
  public double turnover() {
    return yearly(Trade::value);
  }

  /** The orders that were filled in a year. */
  public double yearlyOrders() {
    return total(fill -> 1) / years();
  }

  /** Annual fees and taxes, as a fraction of the account's value. */
  public double yearlyCosts() {
    return yearly(fill -> fill.fee() + fill.tax());
  }

  double total(ToDoubleFunction<Trade> part) {
    return days.stream().mapToDouble(day -> day.total(part)).sum();
  }

  public double averageCash() {
    return days.stream().mapToDouble(day -> day.cash() / day.value()).average().orElseThrow();
  }

  long decisions(Predicate<Decision> test) {
    return days.stream()
        .map(Day::decision)
        .filter(decision -> decision != null && test.test(decision))
        .count();
  }

  /** The share of the decisions that the node limit stopped before a proof. */
  public double unprovedShare() {
    return (double)
            decisions(
                decision ->
                    decision.status() == Status.FEASIBLE || decision.status() == Status.UNKNOWN)
        / decisions(decision -> true);
  }

  /** The share of the decisions that found no allocation, and so left the account as it was. */
  public double noAllocationShare() {
    return (double)
            decisions(
                decision ->
                    decision.status() == Status.INFEASIBLE || decision.status() == Status.UNKNOWN)
        / decisions(decision -> true);
  }

  /**
   * The share of target portfolios that broke a rule of the subscription. NaN for a strategy that
   * ignores the rules.
   */
  public double rulesBroken() {
    if (strategy == Strategy.EQUAL_WEIGHTS || strategy == Strategy.BUY_AND_HOLD) {
      return Double.NaN;
    }
    return (double) decisions(Decision::breaksRules)
        / decisions(decision -> decision.status().isSolved());
  }

  private double yearly(ToDoubleFunction<Trade> part) {
    return days.stream().mapToDouble(day -> day.total(part) / day.value()).sum() / years();
  }

  public double years() {
    return ChronoUnit.DAYS.between(days.get(0).day(), days.get(days.size() - 1).day())
        / ClosingPrices.DAYS_PER_YEAR;
  }
}
