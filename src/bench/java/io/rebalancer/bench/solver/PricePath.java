package io.rebalancer.bench.solver;

import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** One problem at consecutive prices. */
final class PricePath {
  private static final double SIMULATED_MOVE = 0.001;

  private PricePath() {}

  /**
   * Follows the last rows of the first table that has every symbol; with no table, a random walk.
   */
  static List<Problem> of(Problem problem, List<PriceTable> tables, int steps) {
    List<Problem> path = new ArrayList<>(List.of(problem));
    if (tables.isEmpty()) {
      Random random = new Random(1);
      while (path.size() <= steps) {
        extend(path, i -> Math.exp(SIMULATED_MOVE * random.nextGaussian()));
      }
      return path;
    }
    List<String> symbols = problem.market().assets().stream().map(asset -> asset.symbol()).toList();
    PriceTable table =
        tables.stream()
            .filter(t -> Set.copyOf(t.symbols()).containsAll(symbols))
            .findFirst()
            .orElse(null);
    for (int row = table == null ? 0 : Math.max(1, table.rows() - steps);
        table != null && row < table.rows();
        row++) {
      Map<String, Double> before = table.snapshot(row - 1);
      Map<String, Double> after = table.snapshot(row);
      extend(
          path,
          i ->
              after.getOrDefault(symbols.get(i), Double.NaN)
                  / before.getOrDefault(symbols.get(i), Double.NaN));
    }
    return path;
  }

  private static void extend(List<Problem> path, IntToDoubleFunction move) {
    Problem last = path.get(path.size() - 1);
    double[] prices = new double[last.size()];
    Arrays.setAll(
        prices,
        i -> {
          double factor = move.applyAsDouble(i);
          return last.prices().localPrice(i) * (factor > 0 ? factor : 1);
        });
    MarketPrices moved = MarketPrices.of(last.market(), prices, last.prices().rates());
    path.add(Problem.of(moved.on(last.asOf()), last.subscription()));
  }
}
