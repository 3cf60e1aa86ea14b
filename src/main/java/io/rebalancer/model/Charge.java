package io.rebalancer.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fee or tax rule, which gives the cost of one trade.
 *
 * <p>The parts are summed. The sum is raised to {@code min}, then capped at {@code maxRate} times
 * the trade's value.
 *
 * @param side null for both sides
 * @param symbols null for all symbols
 * @param gainsRate the capital gains rate: a fraction of what a sale gains over the cost basis
 */
public record Charge(
    @Nullable Side side,
    @Nullable List<String> symbols,
    double perOrder,
    double perShare,
    double rate,
    List<Tier> tiers,
    @Nullable Power power,
    double gainsRate,
    double min,
    @Nullable Double maxRate) {

  /** A marginal rate on the value up to {@code upTo}, which is null in the last tier. */
  public record Tier(@Nullable Double upTo, double rate) {
    public Tier {
      Checks.positive("upTo", upTo);
      Checks.fraction("rate", rate);
    }
  }

  /** The unit in which a {@link Power} measures the size of a trade. */
  public enum Size {
    LOTS,
    VALUE
  }

  /** A charge of coefficient × size^exponent. */
  public record Power(double coefficient, double exponent, Size of) {
    public Power {
      Checks.nonNegative("coefficient", coefficient);
      Checks.require(exponent >= 0 && exponent <= 10, "exponent", exponent, "from 0 to 10");
    }
  }

  public Charge {
    if (symbols != null) {
      symbols = List.copyOf(symbols);
      Checks.distinct("symbols", symbols);
    }
    tiers = List.copyOf(tiers);
    Checks.nonNegative("perOrder", perOrder);
    Checks.nonNegative("perShare", perShare);
    Checks.fraction("rate", rate);
    Checks.fraction("gainsRate", gainsRate);
    Checks.nonNegative("min", min);
    Checks.fraction("maxRate", maxRate);
    requireAscending(tiers);
  }

  private static void requireAscending(List<Tier> tiers) {
    double floor = 0;
    for (int i = 0; i < tiers.size(); i++) {
      Double upTo = tiers.get(i).upTo();
      String field = "tiers[" + i + "].upTo";
      boolean last = i == tiers.size() - 1;
      if (upTo != null) {
        Checks.require(!last, field, upTo, "left out in the last tier");
        Checks.require(upTo > floor, field, upTo, "above the tier before, " + Checks.format(floor));
        floor = upTo;
      } else if (!last) {
        throw new InvalidInputException(field, "is missing, but only the last tier may omit it");
      }
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Whether the rule applies to a trade of this symbol on this side. */
  public boolean covers(String symbol, Side tradeSide) {
    return (side == null || side == tradeSide) && (symbols == null || symbols.contains(symbol));
  }

  /**
   * Returns the charge on a trade that the rule covers.
   *
   * @param shares above 0
   * @param gainPerShare what a sale gains over the cost basis; 0 for a loss or a purchase
   */
  public double amount(double shares, double price, double lotSize, double gainPerShare) {
    double value = shares * price;
    double amount = perOrder + perShare * shares + rate * value + gainsRate * shares * gainPerShare;
    double floor = 0;
    for (int i = 0; i < tiers.size() && floor < value; i++) {
      Tier tier = tiers.get(i);
      double ceiling = tier.upTo() == null ? value : Math.min(value, tier.upTo());
      amount += tier.rate() * (ceiling - floor);
      floor = ceiling;
    }
    if (power != null) {
      double size = power.of() == Size.VALUE ? value : shares / lotSize;
      amount += power.coefficient() * Math.pow(size, power.exponent());
    }
    amount = Math.max(amount, min);
    return maxRate == null ? amount : Math.min(amount, maxRate * value);
  }

  /** Builds a rule. By default it covers every trade and charges nothing. */
  public static final class Builder {
    private @Nullable Side side;
    private @Nullable List<String> symbols;
    private double perOrder;
    private double perShare;
    private double rate;
    private List<Tier> tiers = List.of();
    private @Nullable Power power;
    private double gainsRate;
    private double min;
    private @Nullable Double maxRate;

    private Builder() {}

    public Builder side(@Nullable Side side) {
      this.side = side;
      return this;
    }

    public Builder symbols(@Nullable List<String> symbols) {
      this.symbols = symbols;
      return this;
    }

    public Builder perOrder(double perOrder) {
      this.perOrder = perOrder;
      return this;
    }

    public Builder perShare(double perShare) {
      this.perShare = perShare;
      return this;
    }

    public Builder rate(double rate) {
      this.rate = rate;
      return this;
    }

    public Builder tiers(List<Tier> tiers) {
      this.tiers = tiers;
      return this;
    }

    public Builder power(@Nullable Power power) {
      this.power = power;
      return this;
    }

    public Builder gainsRate(double gainsRate) {
      this.gainsRate = gainsRate;
      return this;
    }

    public Builder min(double min) {
      this.min = min;
      return this;
    }

    public Builder maxRate(@Nullable Double maxRate) {
      this.maxRate = maxRate;
      return this;
    }

    public Charge build() {
      return new Charge(
          side, symbols, perOrder, perShare, rate, tiers, power, gainsRate, min, maxRate);
    }
  }
}
