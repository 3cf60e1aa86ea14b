package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.Trade;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.testing.Shared;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows an account through real minute prices with jumps, fills, deposits, splits and changes of
 * terms, in the test mode that solves each skipped tick cold. {@code -Drebalancer.cases} sets the
 * number of accounts.
 */
class WarmStartAuditTest {
  private static final int SYMBOLS = 14;
  private static final int MINUTES = 200;

  private SplittableRandom random;
  private List<String> symbols;

  /** By symbol, what jumps and splits have multiplied the file's prices by. */
  private final Map<String, Double> scale = new TreeMap<>();

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("rebalancer.cases", 9));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldAgreeWithColdSolvesOverRealPrices(int seed) {
    random = new SplittableRandom(seed);
    PriceTable table = PriceFiles.read(Shared.path("data/prices/us40-1min.csv"));
    int firstSymbol = random.nextInt(table.symbols().size() - SYMBOLS);
    symbols = table.symbols().subList(firstSymbol, firstSymbol + SYMBOLS);
    List<Map<String, Double>> rows = completeRows(table);
    int firstRow = random.nextInt(rows.size() - MINUTES);
    BookFixture book = new BookFixture().send(market(rows));
    book.send(PriceUpdate.snapshot(rows.get(firstRow), book.later()));
    book.send(terms(seed).cash(25_000 << random.nextInt(6)));

    for (Map<String, Double> row : rows.subList(firstRow, firstRow + MINUTES)) {
      fill(book);
      disturb(book, row, seed);
      Map<String, Double> prices = new TreeMap<>(row);
      scale.forEach((symbol, factor) -> prices.put(symbol, factor * row.get(symbol)));
      book.send(PriceUpdate.snapshot(prices, book.later()));
    }

    assertThat(book.failures).isEmpty();
    assertThat(book.errors()).isEmpty();
    assertThat(book.book.answers(AnswerSource.KEPT_PROOF)).isGreaterThan(MINUTES / 3);
  }

  /** Fills the first trade, and then those of the answer to that fill, until none is left. */
  private void fill(BookFixture book) {
    for (int fills = 0; fills < 2 * SYMBOLS && !book.last().trades().isEmpty(); fills++) {
      Trade trade = book.last().trades().get(0);
      book.execute(trade);
    }
  }

  private void disturb(BookFixture book, Map<String, Double> row, int seed) {
    String symbol = symbols.get(random.nextInt(SYMBOLS));
    switch (random.nextInt(80)) {
      case 0, 1 -> scale.merge(symbol, random.nextDouble(0.9, 1.1), (a, b) -> a * b);
      case 2 -> {
        double factor = scale.merge(symbol, 0.5, (a, b) -> a * b);
        book.send(BookFixture.split(symbol, 2, factor * row.get(symbol), book.later()));
      }
      case 3 -> book.send(BookFixture.cash("in-" + book.offset, "300", book.later()));
      case 4 -> book.send(terms(seed));
      default -> {}
    }
  }

  /** A tracker, an account that weighs return against risk, or one with a target return. */
  private Subscription.Builder terms(int seed) {
    Subscription.Builder terms =
        Subscription.builder(ANN, "m")
            .fees(List.of(Charge.builder().perShare(0.005).min(random.nextInt(1, 5)).build()))
            .taxes(List.of(Charge.builder().gainsRate(0.2).build()))
            .limits(Limits.builder().maxWeight(random.nextInt(15, 25) / 100.0).build())
            .tolerance(new Tolerance(0.005, 0.001))
            .objective(Objective.of(seed % 3 == 0 ? random.nextInt(25, 100) : 1));
    if (seed % 3 == 0) {
      Map<String, Double> benchmark = new TreeMap<>();
      symbols.forEach(symbol -> benchmark.put(symbol, 0.07));
      terms.benchmark(benchmark);
    }
    return terms.targetReturn(seed % 3 == 2 ? 0.08 : null);
  }

  private List<Map<String, Double>> completeRows(PriceTable table) {
    List<Map<String, Double>> rows = new ArrayList<>();
    Map<String, Double> latest = new TreeMap<>();
    for (int row = 0; row < table.rows(); row++) {
      latest.putAll(table.snapshot(row));
      latest.keySet().retainAll(symbols);
      if (latest.size() == SYMBOLS) {
        rows.add(new TreeMap<>(latest));
      }
    }
    return rows;
  }

  private Market market(List<Map<String, Double>> rows) {
    double[][] returns = new double[rows.size() - 1][SYMBOLS];
    for (int row = 0; row < returns.length; row++) {
      for (int i = 0; i < SYMBOLS; i++) {
        String symbol = symbols.get(i);
        returns[row][i] = Math.log(rows.get(row + 1).get(symbol) / rows.get(row).get(symbol));
      }
    }
    double[][] yearly =
        new org.apache.commons.math3.stat.correlation.Covariance(returns)
            .getCovarianceMatrix()
            .scalarMultiply(252 * 390)
            .getData();
    List<Asset> assets =
        symbols.stream().map(s -> new Asset(s, random.nextDouble(0.06, 0.2), 1)).toList();
    return new Market("m", assets, Covariance.of(yearly));
  }
}
