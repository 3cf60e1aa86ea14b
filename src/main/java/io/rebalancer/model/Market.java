package io.rebalancer.model;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The assets that can be traded, with their expected returns and risk model.
 *
 * <p>Build it once and share it: the solver caches what it derives from a market for as long as the
 * instance lives.
 */
public final class Market {
  private final String marketId;
  private final @Nullable String currency;
  private final double cashReturn;
  private final List<Asset> assets;
  private final RiskModel risk;
  private final boolean hasRiskModel;
  private final Guards guards;
  private final ZoneId timeZone;
  private final boolean sellRemainders;
  private final Map<String, Integer> indexBySymbol = new HashMap<>();
  private final Set<String> groups = new HashSet<>();

  /** A market in UTC that sells whole lots only. The risk model may be null: see {@link #risk}. */
  public Market(
      String marketId,
      @Nullable String currency,
      double cashReturn,
      List<Asset> assets,
      @Nullable RiskModel risk,
      Guards guards) {
    this(marketId, currency, cashReturn, assets, risk, guards, ZoneOffset.UTC, false);
  }

  /** A market with every component given. The risk model may be null: see {@link #risk}. */
  public Market(
      String marketId,
      @Nullable String currency,
      double cashReturn,
      List<Asset> assets,
      @Nullable RiskModel risk,
      Guards guards,
      ZoneId timeZone,
      boolean sellRemainders) {
    Checks.name("marketId", marketId);
    Checks.name("currency", currency);
    Checks.finite("cashReturn", cashReturn);
    requireSize(assets.size(), risk);
    Checks.distinct("assets", assets.stream().map(Asset::symbol).toList());
    this.marketId = marketId;
    this.currency = currency;
    this.cashReturn = cashReturn;
    this.assets = List.copyOf(assets);
    this.risk = risk != null ? risk : FactorModel.identity(assets.size());
    hasRiskModel = risk != null;
    this.guards = guards;
    this.timeZone = timeZone.normalized();
    this.sellRemainders = sellRemainders;
    for (Asset asset : this.assets) {
      if (currency == null && asset.currency() != null) {
        throw new InvalidInputException(
            "currency",
            "is missing, but is required because %s is priced in %s"
                .formatted(asset.symbol(), asset.currency()));
      }
      indexBySymbol.put(asset.symbol(), indexBySymbol.size());
      if (asset.group() != null) {
        groups.add(asset.group());
      }
    }
  }

  /** A market with no currency, the default guards, and cash that earns nothing. */
  public Market(String marketId, List<Asset> assets, RiskModel risk) {
    this(marketId, null, 0, assets, risk, Guards.DEFAULT);
  }

  /** A market of plain symbols, in which a subscription can track a benchmark. */
  public Market(String marketId, List<Asset> assets) {
    this(marketId, null, 0, assets, null, Guards.DEFAULT);
  }

  private static void requireSize(int assets, @Nullable RiskModel risk) {
    int limit =
        risk == null || risk instanceof FactorModel
            ? RiskModel.MAX_FACTOR_ASSETS
            : RiskModel.MAX_DENSE_ASSETS;
    if (assets == 0) {
      throw new InvalidInputException("assets", "is empty, but must list at least one asset");
    }
    if (assets > limit) {
      String kind = risk == null ? "" : "with a " + risk.field() + " ";
      throw new InvalidInputException(
          "assets", "lists " + assets + ", but the limit " + kind + "is " + limit);
    }
    if (risk != null && risk.size() != assets) {
      throw new InvalidInputException(
          risk.field(),
          "has " + risk.size() + " rows, but must have one for each of the " + assets + " assets");
    }
  }

  public String marketId() {
    return marketId;
  }

  public @Nullable String currency() {
    return currency;
  }

  public double cashReturn() {
    return cashReturn;
  }

  public List<Asset> assets() {
    return assets;
  }

  /**
   * The risk model. A market that states none has the identity matrix, so that the variance is the
   * sum of the squared distances from the benchmark, in money.
   */
  public RiskModel risk() {
    return risk;
  }

  /** Whether the market states a risk model. */
  public boolean hasRiskModel() {
    return hasRiskModel;
  }

  public Guards guards() {
    return guards;
  }

  /** The zone in which a time has its date, for tax lots and wash sales. */
  public ZoneId timeZone() {
    return timeZone;
  }

  /** Whether a sale may also be of the whole holding, whatever the lot size. */
  public boolean sellRemainders() {
    return sellRemainders;
  }

  /** Returns a copy with other assets, and a risk model for them, which may be null. */
  public Market withAssets(List<Asset> otherAssets, @Nullable RiskModel otherRisk) {
    return new Market(
        marketId, currency, cashReturn, otherAssets, otherRisk, guards, timeZone, sellRemainders);
  }

  public int size() {
    return assets.size();
  }

  public Asset asset(int index) {
    return assets.get(index);
  }

  /** The index of a symbol in {@link #assets}, or -1 if the market lacks it. */
  public int indexOf(String symbol) {
    return indexBySymbol.getOrDefault(symbol, -1);
  }

  void requireOnePerAsset(String field, double[] values) {
    if (values.length != size()) {
      throw new InvalidInputException(
          field, "has " + values.length + " numbers for " + size() + " assets");
    }
  }

  void requireSymbol(String field, String symbol) {
    if (indexOf(symbol) < 0) {
      throw new InvalidInputException(
          field, "names \"" + symbol + "\", but must name an asset of market " + marketId);
    }
  }

  void requireExpectedReturns(String field, String need) {
    for (Asset asset : assets) {
      if (!asset.hasExpectedReturn()) {
        throw new InvalidInputException(
            field,
            "%s an expectedReturn for every asset, but market %s has none for %s"
                .formatted(need, marketId, asset.symbol()));
      }
    }
  }

  void requireGroup(String field, String group) {
    if (!groups.contains(group)) {
      throw new InvalidInputException(
          field,
          "names \"" + group + "\", but no asset of market " + marketId + " is in that group");
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Market that
            && marketId.equals(that.marketId)
            && Objects.equals(currency, that.currency)
            && Double.compare(cashReturn, that.cashReturn) == 0
            && assets.equals(that.assets)
            && guards.equals(that.guards)
            && timeZone.equals(that.timeZone)
            && sellRemainders == that.sellRemainders
            && hasRiskModel == that.hasRiskModel
            && risk.equals(that.risk));
  }

  @Override
  public int hashCode() {
    return Objects.hash(marketId, assets.size());
  }

  @Override
  public String toString() {
    return "Market[" + marketId + ", " + size() + " assets]";
  }
}
