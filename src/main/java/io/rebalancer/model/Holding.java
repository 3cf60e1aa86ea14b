package io.rebalancer.model;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.internal.InputRange;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The shares of one asset in an account.
 *
 * @param costBasis the mean cost of one share; null stands for that of the tax lots, or else for
 *     the current price
 * @param taxLots add up to the shares. Without them the holding is one lot of unknown date.
 */
public record Holding(
    String symbol, double shares, @Nullable Double costBasis, List<TaxLot> taxLots) {

  /** Brokers round a mean basis, so it may differ from that of the lots by this fraction. */
  private static final double BASIS_ROUNDING = 0.01;

  public Holding {
    Checks.name("symbol", symbol);
    if (!(shares >= 0 && shares <= InputRange.LARGEST_AMOUNT)) {
      Checks.require(
          false, "shares", shares, "0 or more for " + symbol + ": there are no short sales");
    }
    Checks.nonNegative("costBasis", costBasis);
    taxLots = List.copyOf(taxLots);
    if (!taxLots.isEmpty()) {
      requireAddUp(symbol, shares, costBasis, taxLots);
      Checks.distinct(
          "taxLots", taxLots.stream().map(TaxLot::id).filter(Objects::nonNull).toList(), "id");
    }
  }

  /** A holding of one lot of unknown date. */
  public Holding(String symbol, double shares, @Nullable Double costBasis) {
    this(symbol, shares, costBasis, List.of());
  }

  /** The holding that these lots add up to. */
  public static Holding of(String symbol, List<TaxLot> taxLots) {
    return new Holding(symbol, taxLots.stream().mapToDouble(TaxLot::shares).sum(), null, taxLots);
  }

  private static void requireAddUp(
      String symbol, double shares, @Nullable Double costBasis, List<TaxLot> lots) {
    double sum = lots.stream().mapToDouble(TaxLot::shares).sum();
    if (Math.abs(sum - shares) > Problem.NO_SHARES + 8 * Math.ulp(shares)) {
      throw new InvalidInputException(
          "taxLots",
          "add up to %s shares, but must add up to the %s of %s"
              .formatted(Checks.format(sum), Checks.format(shares), symbol));
    }
    if (costBasis != null) {
      double mean = cost(lots, costBasis) / sum;
      if (Math.abs(mean - costBasis) > BASIS_ROUNDING * Math.max(1, mean)) {
        Checks.require(
            false,
            "costBasis",
            costBasis,
            "left out, or the mean basis of the taxLots of " + symbol + ", " + (float) mean);
      }
    }
  }

  private static double cost(List<TaxLot> lots, double unknownBasis) {
    double cost = 0;
    for (TaxLot lot : lots) {
      cost += lot.shares() * requireNonNullElse(lot.costBasis(), unknownBasis);
    }
    return cost;
  }

  /** The tax lots, or the one undated lot of a holding that lists none. */
  public List<TaxLot> lots() {
    return taxLots.isEmpty() && shares > 0
        ? List.of(new TaxLot(null, shares, costBasis, null, null))
        : taxLots;
  }

  /** The mean cost of one share, where the price stands in for a cost that is unknown. */
  public double meanBasis(double price) {
    double stated = requireNonNullElse(costBasis, price);
    if (taxLots.isEmpty()) {
      return stated;
    }
    double lotShares = 0;
    for (TaxLot lot : taxLots) {
      lotShares += lot.shares();
    }
    return cost(taxLots, stated) / lotShares;
  }

  /** The basis at which a share of each of the {@link #lots} is sold. */
  public double[] lotBases(double price, Relief relief) {
    List<TaxLot> lots = lots();
    double[] bases = new double[lots.size()];
    if (relief == Relief.AVERAGE) {
      Arrays.fill(bases, meanBasis(price));
    } else {
      double stated = requireNonNullElse(costBasis, price);
      Arrays.setAll(bases, j -> requireNonNullElse(lots.get(j).costBasis(), stated));
    }
    return bases;
  }
}
