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
    List<String> locked) {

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
        .locked(locked);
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
          locked);
    }
  }
}
