package io.rebalancer.cli;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.model.InvalidInputException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that estimates a market from price files. */
final class EstimateOptions {

  private static final Map<String, Estimator.Method> METHODS =
      Map.of(
          "sample",
          Estimator.Method.SAMPLE,
          "ledoit-wolf",
          Estimator.Method.LEDOIT_WOLF,
          "ewma",
          Estimator.Method.EWMA,
          "factor",
          Estimator.Method.FACTOR,
          "none",
          Estimator.Method.NONE);

  @Option(
      names = "--assets",
      paramLabel = "FILE.csv",
      description =
          "A column symbol, and any of lotSize, group, expectedReturn, divisible and currency.")
  private @Nullable Path assets;

  @Option(
      names = "--lot-size",
      paramLabel = "SHARES",
      description = "For assets that --assets gives none (default 1).")
  private double lotSize = 1;

  @Option(names = "--currency", paramLabel = "CODE", description = "The market's currency.")
  private @Nullable String currency;

  @Option(
      names = "--sell-remainders",
      description = "A whole holding may be sold, whatever the lot size.")
  private boolean sellRemainders;

  @Option(
      names = "--cash-return",
      paramLabel = "RATE",
      description = "What cash earns in a year, such as 0.02 (default 0).")
  private double cashReturn;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "The risk model: sample, ledoit-wolf (default), ewma, factor or none.")
  private String method = "ledoit-wolf";

  @Option(
      names = "--half-life",
      paramLabel = "PERIODS",
      description = "For ewma (default 63 for daily prices, otherwise 24).")
  private @Nullable Double halfLife;

  @Option(names = "--factors", paramLabel = "COUNT", description = "For factor (default 5).")
  private @Nullable Integer factors;

  @Option(
      names = "--returns",
      paramLabel = "shrunk|historical",
      description = "The expected returns that --assets does not give (default shrunk).")
  private Estimator.Means means = Estimator.DEFAULT.means();

  @Option(
      names = "--max-jump",
      paramLabel = "FACTOR",
      description = "A price that moves by more, up or down, is wild (default 3).")
  private double maxJump = Estimator.DEFAULT.maxJump();

  @Option(
      names = "--spacing",
      paramLabel = "SPACING",
      description = "Take daily, weekly or monthly closes (default: as in the files).")
  private @Nullable Spacing spacing;

  @Mixin private PeriodsOption periods = new PeriodsOption();

  @Mixin private PriceFileOptions files = new PriceFileOptions();

  Estimator estimator() {
    Estimator.Method chosen = METHODS.get(method.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (chosen == null) {
      throw new InvalidInputException(
          "--method",
          "is \"" + method + "\", but must be sample, ledoit-wolf, ewma, factor or none");
    }
    if (halfLife != null && chosen != Estimator.Method.EWMA) {
      throw new InvalidInputException("--half-life", "needs --method ewma");
    }
    if (factors != null && chosen != Estimator.Method.FACTOR) {
      throw new InvalidInputException("--factors", "needs --method factor");
    }
    return new Estimator(
        chosen, means, halfLife, requireNonNullElse(factors, Estimator.DEFAULT.factors()), maxJump);
  }

  ClosingPrices closes(Consumer<String> notes) {
    return periods.closes(files.read(notes), spacing, notes);
  }

  MarketTerms terms(String marketId, ClosingPrices closes, Consumer<String> notes) {
    CommandSupport.require("--lot-size", lotSize, lotSize > 0, "above 0");
    CommandSupport.require(
        "--cash-return", cashReturn, Math.abs(cashReturn) < 1, "a fraction (0.02 is 2%)");
    MarketTerms terms =
        new MarketTerms(
            marketId,
            currency,
            cashReturn,
            lotSize,
            assets == null ? Map.of() : files.readAssets(assets, notes),
            sellRemainders);
    terms.compareWith(closes.table().symbols(), notes);
    return terms;
  }
}
