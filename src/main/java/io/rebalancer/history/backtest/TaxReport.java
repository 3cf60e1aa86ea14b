package io.rebalancer.history.backtest;

import static io.rebalancer.history.report.Unit.MONEY;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;

import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import java.util.List;
import java.util.function.Function;

/** The part of a backtest's report that a subscription with a gains tax adds. */
final class TaxReport {

  private record StrategyYear(StrategyResult result, TaxYear year) {}

  private TaxReport() {}

  static Report of(Backtest backtest, List<StrategyResult> results) {
    AfterTax ours = results.get(0).afterTax();
    return new Report(
        "Gains tax",
        List.of(
            "After the gains tax it is worth %s, and after a final sale %s."
                .formatted(MONEY.show(ours.value()), MONEY.show(ours.valueAfterSale()))),
        List.of(afterTax(results), gains(results), years(results)),
        List.of(),
        List.of(
            "Every strategy pays each year's gains tax out of the account, at its first decision after the year's end and the wash-sale window. Final value is after those payments. Return, volatility, drawdown and tracking error leave them out.",
            switch (backtest.netLosses()) {
              case CARRY ->
                  "A net loss offsets gains of either term, and is carried forward with no limit. One that is never used is worth nothing.";
              case REFUND ->
                  "A net loss offsets gains of the same term outside the account, and the tax that it saves is paid into the account.";
            },
            "After tax also deducts the tax that is still owed. After sale also sells every holding at the last prices, and pays its charges and tax. Gains and losses leave that sale out."));
  }

  private static Table afterTax(List<StrategyResult> results) {
    return Table.of("afterTax", "After the gains tax, with rates a year", results)
        .column("strategy", "Strategy", TEXT, StrategyResult::label)
        .column("valueAfterTax", "Value after tax", MONEY, result -> result.afterTax().value())
        .column("returnAfterTax", "Return after tax", PERCENT, StrategyResult::returnAfterTax)
        .column(
            "valueAfterSale",
            "Value after sale",
            MONEY,
            result -> result.afterTax().valueAfterSale())
        .column("returnAfterSale", "Return after sale", PERCENT, StrategyResult::returnAfterSale)
        .build();
  }

  private static Table gains(List<StrategyResult> results) {
    Table.Builder<StrategyResult> table =
        Table.of("gains", "Realised gains", results)
            .column("strategy", "Strategy", TEXT, StrategyResult::label);
    return byTerm(table, result -> result.afterTax().gains())
        .column("gainsTax", "Gains tax", MONEY, result -> result.afterTax().tax())
        .column("carriedLoss", "Unused loss", MONEY, result -> result.afterTax().carriedLoss())
        .build();
  }

  private static Table years(List<StrategyResult> results) {
    List<StrategyYear> years =
        results.stream()
            .flatMap(
                result ->
                    result.afterTax().years().stream().map(year -> new StrategyYear(result, year)))
            .toList();
    Table.Builder<StrategyYear> table =
        Table.of("taxYears", "Tax years", years)
            .column("strategy", "Strategy", TEXT, row -> row.result().strategy.key)
            .column("from", "From", TEXT, row -> row.year().start());
    return byTerm(table, row -> row.year().gains())
        .column("gainsTax", "Gains tax", MONEY, row -> row.year().tax())
        .buildDetail();
  }

  private static <T> Table.Builder<T> byTerm(
      Table.Builder<T> table, Function<T, TaxYear.Gains> gains) {
    return table
        .column("shortTermGain", "Short-term", MONEY, row -> gains.apply(row).shortTerm())
        .column("longTermGain", "Long-term", MONEY, row -> gains.apply(row).longTerm())
        .column(
            "disallowedLoss", "Disallowed loss", MONEY, row -> gains.apply(row).disallowedLoss());
  }
}
