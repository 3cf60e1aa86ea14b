package io.rebalancer.history.estimate;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Guards;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.RiskModel;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a market from closing prices. It uses only the rows that it is given, so a backtest
 * cannot look ahead.
 *
 * @param halfLife in periods, for {@link Method#EWMA}; null for the default
 * @param factors the number of factors, for {@link Method#FACTOR}
 * @param maxJump a move by more than this factor, up or down, is an outlier ("wild" in notes)
 */
public record Estimator(
    Method method, Means means, @Nullable Double halfLife, int factors, double maxJump) {

  public static final Estimator DEFAULT =
      new Estimator(Method.LEDOIT_WOLF, Means.SHRUNK, null, 5, Guards.DEFAULT.maxPriceJump());

  /** An asset needs this many returns, or half as many as the longest history if that is fewer. */
  private static final int ENOUGH_RETURNS = 20;

  private static final double MIN_DEFAULT_HALF_LIFE = 24;

  /** How risk is estimated. */
  public enum Method {
    SAMPLE,
    LEDOIT_WOLF,
    EWMA,
    FACTOR,
    /** No risk model, as in a market of plain symbols. */
    NONE
  }

  /** How expected returns are estimated. */
  public enum Means {
    SHRUNK,
    HISTORICAL
  }

  public Estimator {
    if (halfLife != null && !(halfLife >= 1)) {
      throw new InvalidInputException(
          "--half-life", "is " + halfLife + ", but must be 1 period or more");
    }
    if (factors < 1) {
      throw new InvalidInputException("--factors", "is " + factors + ", but must be 1 or more");
    }
    if (!(maxJump > 1)) {
      throw new InvalidInputException(
          "--max-jump", "is " + maxJump + ", but must be a factor above 1");
    }
  }

  public Estimator withoutRiskModel() {
    return new Estimator(Method.NONE, means, null, factors, maxJump);
  }

  /** Estimates a market of the assets that have enough history, in the market's currency. */
  public Market estimate(ClosingPrices closes, MarketTerms terms, Consumer<String> notes) {
    List<Returns> returns = usable(RateColumns.convert(closes, terms), notes);
    RiskModel risk = method == Method.NONE ? null : risk(returns, closes.periodsPerYear(), notes);
    double[] expected =
        means == Means.SHRUNK
            ? ExpectedReturns.shrunk(returns, closes.periodsPerYear())
            : ExpectedReturns.historical(returns, closes.periodsPerYear());
    List<Asset> assets =
        IntStream.range(0, expected.length)
            .mapToObj(i -> terms.asset(returns.get(i).symbol(), expected[i]))
            .toList();
    long given =
        assets.stream()
            .map(asset -> terms.assets().get(asset.symbol()))
            .filter(own -> own != null && own.expectedReturn() != null)
            .count();
    notes.accept(
        "Expected returns: "
            + given
            + " from --assets, and "
            + (assets.size() - given)
            + (means == Means.SHRUNK
                ? " historical means shrunk towards their common mean (--returns)."
                : " historical means."));
    Guards usual = Guards.DEFAULT;
    Guards guards =
        new Guards(
            usual.maxPriceAgeSeconds(), maxJump, usual.maxStaleShare(), usual.maxSilenceSeconds());
    return new Market(
        terms.marketId(),
        terms.currency(),
        terms.cashReturn(),
        assets,
        risk,
        guards,
        ZoneOffset.UTC,
        terms.sellRemainders());
  }

  /** Reports the late starts, gaps and outliers of a whole history, without estimating. */
  public void inspect(ClosingPrices closes, Consumer<String> notes) {
    usable(closes, notes);
  }

  private List<Returns> usable(ClosingPrices closes, Consumer<String> notes) {
    List<Returns> all =
        IntStream.range(0, closes.table().symbols().size())
            .mapToObj(column -> Returns.of(closes, column, maxJump, notes))
            .toList();
    int longest = all.stream().mapToInt(asset -> asset.known().length).max().orElse(0);
    int needed = Math.max(2, Math.min(ENOUGH_RETURNS, longest / 2));
    List<Returns> usable = new ArrayList<>();
    for (Returns asset : all) {
      double[] known = asset.known();
      if (known.length < needed) {
        notes.accept(
            asset.symbol()
                + ": dropped, since it has "
                + known.length
                + " of the "
                + needed
                + " returns that are needed.");
        continue;
      }
      usable.add(asset);
      if (Arrays.stream(known).allMatch(value -> value == 0)) {
        notes.accept(
            asset.symbol()
                + ": its price never moves, so it counts as free of risk. Remove it if it is suspended.");
      }
    }
    if (usable.isEmpty()) {
      throw new InvalidInputException(
          "", "No asset has the 3 prices in a row that an estimate needs at least.");
    }
    return usable;
  }

  private RiskModel risk(List<Returns> returns, double periodsPerYear, Consumer<String> notes) {
    int n = returns.size();
    int limit = method == Method.FACTOR ? RiskModel.MAX_FACTOR_ASSETS : RiskModel.MAX_DENSE_ASSETS;
    if (n > limit) {
      throw new InvalidInputException(
          "",
          "There are "
              + n
              + " assets, but the limit is "
              + RiskModel.MAX_DENSE_ASSETS
              + ", or "
              + RiskModel.MAX_FACTOR_ASSETS
              + " with --method factor.");
    }
    double effectiveHalfLife = Double.POSITIVE_INFINITY;
    if (method == Method.EWMA) {
      effectiveHalfLife =
          requireNonNullElse(halfLife, Math.max(MIN_DEFAULT_HALF_LIFE, periodsPerYear / 4));
      notes.accept(
          String.format(
              Locale.ROOT,
              "Weighted returns with a half-life of %.1f periods (--half-life).",
              effectiveHalfLife));
    }
    Correlations correlations = new Correlations(returns, effectiveHalfLife);
    if (method == Method.FACTOR) {
      return PrincipalFactors.fit(correlations, factors, periodsPerYear, notes);
    }
    double shrinkage = 0;
    int periods = returns.get(0).values().length;
    if (method == Method.LEDOIT_WOLF) {
      shrinkage = correlations.shrinkage();
      notes.accept(
          String.format(
              Locale.ROOT,
              "Ledoit-Wolf shrank the correlations by %.1f%% (--method).",
              100 * shrinkage));
    } else if (n >= periods) {
      notes.accept(
          "With "
              + n
              + " assets and "
              + periods
              + " returns, some mixes will look free of risk. --method ledoit-wolf or factor avoids that.");
    }
    double[][] correlation = correlations.matrix(notes);
    double[][] lower = new double[n][];
    for (int i = 0; i < n; i++) {
      lower[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        double kept = i == j ? 1 : (1 - shrinkage) * correlation[i][j];
        lower[i][j] = kept * correlations.deviation(i) * correlations.deviation(j) * periodsPerYear;
      }
    }
    return Covariance.of(lower);
  }
}
