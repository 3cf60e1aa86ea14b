package io.rebalancer.process.trial;

import static io.rebalancer.process.Client.JSON;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;

/** Six shares whose prices wander. Each version of the market has slightly other estimates. */
final class TrialMarket {
  static final String ID = "trial";
  static final List<String> SYMBOLS = List.of("A", "B", "C", "D", "E", "F");
  static final int LOT = 5;

  private static final double STEP = 0.002;
  private static final double MEAN_REVERSION = 0.01;

  private final Random random;
  private final double[] logMoves = new double[SYMBOLS.size()];

  TrialMarket(Random random) {
    this.random = random;
  }

  String nextVersion() {
    ObjectNode market = JSON.createObjectNode().put("marketId", ID).put("currency", "USD");
    ArrayNode assets = market.putArray("assets");
    ArrayNode covariance = market.putArray("covariance");
    for (int i = 0; i < SYMBOLS.size(); i++) {
      assets
          .addObject()
          .put("symbol", SYMBOLS.get(i))
          .put("expectedReturn", 0.05 + 0.01 * i + random.nextDouble(0.0005))
          .put("lotSize", LOT);
      ArrayNode row = covariance.addArray();
      for (int j = 0; j <= i; j++) {
        row.add((i == j ? 1 : 0.3) * volatility(i) * volatility(j));
      }
    }
    return market.toString();
  }

  private static double volatility(int asset) {
    return 0.15 + 0.03 * asset;
  }

  String nextSnapshot() {
    ObjectNode snapshot = JSON.createObjectNode().put("timestamp", System.currentTimeMillis());
    ObjectNode prices = snapshot.putObject("prices");
    for (int i = 0; i < logMoves.length; i++) {
      logMoves[i] += STEP * random.nextGaussian() - MEAN_REVERSION * logMoves[i];
      prices.put(SYMBOLS.get(i), price(SYMBOLS.get(i)));
    }
    return snapshot.toString();
  }

  BigDecimal price(String symbol) {
    int asset = SYMBOLS.indexOf(symbol);
    return BigDecimal.valueOf((20 + 9 * asset) * Math.exp(logMoves[asset]))
        .setScale(2, RoundingMode.HALF_EVEN);
  }
}
