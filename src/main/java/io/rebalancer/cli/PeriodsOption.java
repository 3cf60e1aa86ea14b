package io.rebalancer.cli;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.prices.PriceTable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --periods-per-year} flag, shared by every command that estimates a market. */
final class PeriodsOption {

  @Option(
      names = "--periods-per-year",
      paramLabel = "COUNT",
      description =
          "The closes in a year (default 252, 365, 52 or 12, or as counted where that is far off).")
  private @Nullable Double periodsPerYear;

  ClosingPrices closes(PriceTable prices, @Nullable Spacing spacing, Consumer<String> notes) {
    if (periodsPerYear != null) {
      CommandSupport.require(
          "--periods-per-year",
          periodsPerYear,
          periodsPerYear >= 1 && periodsPerYear <= 366,
          "from 1 to 366, since at most one price a day is used");
    }
    return ClosingPrices.of(prices, spacing, periodsPerYear, notes);
  }
}
