package io.rebalancer.demo;

import io.rebalancer.model.Asset;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Twelve invented shares and three funds, with seeded random prices that follow a factor model. */
final class DemoMarket {
  static final String ID = "demo";
  static final String FUNDS_ID = "demo-funds";

  /** A tick stands for ten minutes of trading, so that there is something to see. */
  private static final double YEARS_PER_TICK = 1.0 / 12_000;

  /**
   * Mean reversion to the starting prices, so that the demo looks the same after running all night.
   */
  private static final double REVERSION = 0.995;

  /**
   * Prices move so fast here that the default of 1% would leave only seconds to approve a trade.
   */
  private static final Guards GUARDS = new Guards(3600, 3, 0.1, null, 300, 3600, 0.05);

  private static final double MARKET_VOLATILITY = 0.15;
  private static final double SECTOR_VOLATILITY = 0.10;
  private static final List<String> SECTORS = List.of("Banks", "Energy", "Health", "Technology");

  private record Share(
      String symbol,
      String sector,
      double price,
      int lot,
      double expectedReturn,
      double beta,
      double specificVolatility) {}

  private static final List<Share> SHARES =
      List.of(
          new Share("ALDR", "Banks", 42.10, 100, 0.070, 0.9, 0.14),
          new Share("BRAE", "Banks", 8.45, 500, 0.085, 1.1, 0.19),
          new Share("CORV", "Banks", 126.50, 50, 0.060, 0.7, 0.13),
          new Share("DUNE", "Energy", 17.80, 200, 0.090, 1.0, 0.24),
          new Share("EMBR", "Energy", 3.92, 1000, 0.110, 1.3, 0.30),
          new Share("FJRD", "Energy", 64.00, 100, 0.055, 0.5, 0.15),
          new Share("GALE", "Health", 88.30, 50, 0.065, 0.6, 0.16),
          new Share("HOLM", "Health", 23.75, 200, 0.080, 0.8, 0.21),
          new Share("IBEX", "Health", 11.20, 500, 0.120, 1.2, 0.34),
          new Share("JUNO", "Technology", 215.00, 20, 0.115, 1.3, 0.22),
          new Share("KITE", "Technology", 36.40, 100, 0.130, 1.5, 0.29),
          new Share("LUMO", "Technology", 5.60, 1000, 0.095, 1.1, 0.25));

  private record Fund(String symbol, double price, double beta, double specificVolatility) {}

  private static final List<Fund> FUNDS =
      List.of(
          new Fund("HOME", 290, 1.0, 0.04),
          new Fund("WORLD", 62, 0.8, 0.08),
          new Fund("BONDS", 73, 0.0, 0.05));

  private final Random random;
  private final Map<String, Double> logMoves = new HashMap<>();

  /** The factor by which news has moved a sector or a fund from its starting price. */
  private final Map<String, Double> levels = new HashMap<>();

  DemoMarket(Random random) {
    this.random = random;
  }

  /** One factor for the market, and one for each sector. */
  static Market shares() {
    int factors = 1 + SECTORS.size();
    double[][] factorCovariance = new double[factors][factors];
    for (int k = 0; k < factors; k++) {
      factorCovariance[k][k] = Math.pow(k == 0 ? MARKET_VOLATILITY : SECTOR_VOLATILITY, 2);
    }
    List<Asset> assets = new ArrayList<>();
    double[][] loadings = new double[SHARES.size()][factors];
    double[] specific = new double[SHARES.size()];
    for (int i = 0; i < SHARES.size(); i++) {
      Share share = SHARES.get(i);
      assets.add(
          new Asset(share.symbol(), share.expectedReturn(), share.lot(), share.sector(), false));
      loadings[i][0] = share.beta();
      loadings[i][1 + SECTORS.indexOf(share.sector())] = 1;
      specific[i] = Math.pow(share.specificVolatility(), 2);
    }
    return new Market(
        ID, "EUR", 0.02, assets, FactorModel.of(loadings, factorCovariance, specific), GUARDS);
  }

  /** Plain symbols, with no risk model and no expected returns. */
  static Market funds() {
    return new Market(
        FUNDS_ID,
        "EUR",
        0,
        FUNDS.stream().map(fund -> new Asset(fund.symbol())).toList(),
        null,
        GUARDS);
  }

  /**
   * Moves a sector or a fund by a fraction of its price, or back if it was moved before. Returns
   * the change.
   */
  double jump(String name, double fraction) {
    Double level = levels.remove(name);
    if (level != null) {
      return 1 / level - 1;
    }
    levels.put(name, 1 + fraction);
    return fraction;
  }

  /** Advances one tick, and returns the prices rounded to cents. */
  Map<String, Double> next() {
    double market = MARKET_VOLATILITY * random.nextGaussian();
    double[] sectors = new double[SECTORS.size()];
    Arrays.setAll(sectors, k -> SECTOR_VOLATILITY * random.nextGaussian());
    Map<String, Double> prices = new LinkedHashMap<>();
    for (Share share : SHARES) {
      double shock =
          share.beta() * market
              + sectors[SECTORS.indexOf(share.sector())]
              + share.specificVolatility() * random.nextGaussian();
      prices.put(
          share.symbol(),
          move(share.symbol(), share.price() * levels.getOrDefault(share.sector(), 1.0), shock));
    }
    for (Fund fund : FUNDS) {
      double shock = fund.beta() * market + fund.specificVolatility() * random.nextGaussian();
      prices.put(
          fund.symbol(),
          move(fund.symbol(), fund.price() * levels.getOrDefault(fund.symbol(), 1.0), shock));
    }
    return prices;
  }

  private double move(String symbol, double meanPrice, double shock) {
    double logMove =
        REVERSION * logMoves.getOrDefault(symbol, 0.0) + Math.sqrt(YEARS_PER_TICK) * shock;
    logMoves.put(symbol, logMove);
    return Math.round(100 * meanPrice * Math.exp(logMove)) / 100.0;
  }
}
