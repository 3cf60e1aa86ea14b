package io.rebalancer.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An investor's mandate: optional constraints on positions and trades. Weights are fractions of
 * capital, and null means no limit.
 *
 * @param minWeight the minimum weight of each position that is held
 * @param maxCash the maximum weight of the {@linkplain Portfolio#riskless riskless part}
 * @param maxTurnover the maximum of purchases plus sales, as a fraction of capital
 * @param minTradeValue the minimum value of each trade, in money
 * @param groups the allowed total weight of each {@linkplain Asset#group group}, by its name
 * @param exclude symbols that are sold down to less than one lot, and not bought
 * @param locked symbols that may not be traded
 * @param minCash the minimum weight of the riskless part; with an {@link Objective}, after charges
 * @param assets the allowed weight of single assets, by symbol
 * @param noBuy symbols that may not be bought
 * @param noSell symbols that may not be sold
 * @param only the one side that may be traded
 * @param perYear yearly budgets, of which trades may use what {@link YearToDate} leaves
 */
public record Limits(
    @Nullable Double maxWeight,
    @Nullable Double minWeight,
    @Nullable Integer maxPositions,
    @Nullable Double maxCash,
    @Nullable Double maxTurnover,
    @Nullable Double minTradeValue,
    Map<String, Band> groups,
    List<String> exclude,
    List<String> locked,
    @Nullable Double minCash,
    Map<String, AssetBand> assets,
    List<String> noBuy,
    List<String> noSell,
    @Nullable Side only,
    PerYear perYear) {
  // To add a limit, see the table in io.rebalancer.model.limit.

  public static final Limits NONE = builder().build();

  /** The allowed range of a group's total weight. A min of 0 or a max of 1 is no limit. */
  public record Band(double min, double max) {
    public Band {
      Checks.fraction("min", min);
      Checks.fraction("max", max);
      Checks.require(min <= max, "min", min, "at most max, " + Checks.format(max));
    }
  }

  /**
   * The allowed range of one asset's weight.
   *
   * @param max takes the place of {@link #maxWeight}; null leaves that in force
   */
  public record AssetBand(double min, @Nullable Double max) {
    public AssetBand {
      Checks.fraction("min", min);
      Checks.fraction("max", max);
      if (max != null) {
        Checks.require(min <= max, "min", min, "at most max, " + Checks.format(max));
      }
    }
  }

  /**
   * The money that a year's trades may use. Null means no limit.
   *
   * @param realisedGain net gains, so that losses make room. It needs a {@link GainsTax}.
   */
  public record PerYear(
      @Nullable Double fees,
      @Nullable Double taxes,
      @Nullable Double turnover,
      @Nullable Double realisedGain) {
    public static final PerYear NONE = new PerYear(null, null, null);

    public PerYear {
      Checks.nonNegative("fees", fees);
      Checks.nonNegative("taxes", taxes);
      Checks.nonNegative("turnover", turnover);
      Checks.nonNegative("realisedGain", realisedGain);
    }

    /** Budgets with no limit on gains. */
    public PerYear(@Nullable Double fees, @Nullable Double taxes, @Nullable Double turnover) {
      this(fees, taxes, turnover, null);
    }
  }

  public Limits {
    Checks.fraction("maxWeight", maxWeight);
    Checks.fraction("minWeight", minWeight);
    if (minWeight != null && maxWeight != null) {
      Checks.require(
          minWeight <= maxWeight,
          "minWeight",
          minWeight,
          "at most maxWeight, " + Checks.format(maxWeight));
    }
    if (maxPositions != null) {
      Checks.require(maxPositions >= 0, "maxPositions", maxPositions, "0 or more");
    }
    Checks.fraction("maxCash", maxCash);
    Checks.nonNegative("maxTurnover", maxTurnover);
    Checks.nonNegative("minTradeValue", minTradeValue);
    groups = Checks.orderedCopy(groups);
    exclude = List.copyOf(exclude);
    locked = List.copyOf(locked);
    Checks.distinct("exclude", exclude);
    Checks.distinct("locked", locked);
    Checks.fraction("minCash", minCash);
    assets = Checks.orderedCopy(assets);
    noBuy = List.copyOf(noBuy);
    noSell = List.copyOf(noSell);
    Checks.distinct("noBuy", noBuy);
    Checks.distinct("noSell", noSell);
  }

  /** Limits with only these components set. The {@link #builder} sets any of them. */
  public Limits(
      @Nullable Double maxWeight,
      @Nullable Double minWeight,
      @Nullable Integer maxPositions,
      @Nullable Double maxCash,
      @Nullable Double maxTurnover,
      @Nullable Double minTradeValue,
      Map<String, Band> groups,
      List<String> exclude,
      List<String> locked) {
    this(
        maxWeight,
        minWeight,
        maxPositions,
        maxCash,
        maxTurnover,
        minTradeValue,
        groups,
        exclude,
        locked,
        null,
        Map.of(),
        List.of(),
        List.of(),
        null,
        PerYear.NONE);
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return builder()
        .maxWeight(maxWeight)
        .minWeight(minWeight)
        .maxPositions(maxPositions)
        .maxCash(maxCash)
        .maxTurnover(maxTurnover)
        .minTradeValue(minTradeValue)
        .groups(groups)
        .exclude(exclude)
        .locked(locked)
        .minCash(minCash)
        .assets(assets)
        .noBuy(noBuy)
        .noSell(noSell)
        .only(only)
        .perYear(perYear);
  }

  /** Builds limits, starting from none. */
  public static final class Builder {
    private @Nullable Double maxWeight;
    private @Nullable Double minWeight;
    private @Nullable Integer maxPositions;
    private @Nullable Double maxCash;
    private @Nullable Double maxTurnover;
    private @Nullable Double minTradeValue;
    private Map<String, Band> groups = Map.of();
    private List<String> exclude = List.of();
    private List<String> locked = List.of();
    private @Nullable Double minCash;
    private Map<String, AssetBand> assets = Map.of();
    private List<String> noBuy = List.of();
    private List<String> noSell = List.of();
    private @Nullable Side only;
    private PerYear perYear = PerYear.NONE;

    private Builder() {}

    public Builder maxWeight(@Nullable Double maxWeight) {
      this.maxWeight = maxWeight;
      return this;
    }

    public Builder minWeight(@Nullable Double minWeight) {
      this.minWeight = minWeight;
      return this;
    }

    public Builder maxPositions(@Nullable Integer maxPositions) {
      this.maxPositions = maxPositions;
      return this;
    }

    public Builder maxCash(@Nullable Double maxCash) {
      this.maxCash = maxCash;
      return this;
    }

    public Builder maxTurnover(@Nullable Double maxTurnover) {
      this.maxTurnover = maxTurnover;
      return this;
    }

    public Builder minTradeValue(@Nullable Double minTradeValue) {
      this.minTradeValue = minTradeValue;
      return this;
    }

    public Builder groups(Map<String, Band> groups) {
      this.groups = groups;
      return this;
    }

    public Builder exclude(List<String> exclude) {
      this.exclude = exclude;
      return this;
    }

    public Builder locked(List<String> locked) {
      this.locked = locked;
      return this;
    }

    public Builder minCash(@Nullable Double minCash) {
      this.minCash = minCash;
      return this;
    }

    public Builder assets(Map<String, AssetBand> assets) {
      this.assets = assets;
      return this;
    }

    public Builder noBuy(List<String> noBuy) {
      this.noBuy = noBuy;
      return this;
    }

    public Builder noSell(List<String> noSell) {
      this.noSell = noSell;
      return this;
    }

    public Builder only(@Nullable Side only) {
      this.only = only;
      return this;
    }

    public Builder perYear(PerYear perYear) {
      this.perYear = perYear;
      return this;
    }

    public Limits build() {
      return new Limits(
          maxWeight,
          minWeight,
          maxPositions,
          maxCash,
          maxTurnover,
          minTradeValue,
          groups,
          exclude,
          locked,
          minCash,
          assets,
          noBuy,
          noSell,
          only,
          perYear);
    }
  }
}
