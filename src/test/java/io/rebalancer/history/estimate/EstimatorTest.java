package io.rebalancer.history.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.Histories;
import io.rebalancer.history.estimate.Estimator.Means;
import io.rebalancer.history.estimate.Estimator.Method;
import io.rebalancer.history.prices.AssetFile;
import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Asset;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The expected figures were computed with NumPy, from the formulas in the docs. */
class EstimatorTest {

  private static final double[][] PRICES = {
    {100, 50, 20},
    {102, 50.5, 20.3},
    {101, 50.2, 20.4},
    {104, 51.5, 20.5},
    {103, 50.6, 20.1},
    {99, 49.7, 19.9},
    {101, 49.9, 20.2},
    {105, 51.6, 20.3},
    {104, 51.7, 20.0}
  };

  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "SAMPLE,      0.173829863287 0.112217679948 0.088471708173 0.057942072317 0.034692038707 0.044033589267",
    "LEDOIT_WOLF, 0.173829863287 0.099397976394 0.088471708173 0.051322792799 0.030728833870 0.044033589267",
    "EWMA,        0.193712192341 0.123079875373 0.095957358718 0.065559090205 0.035123008633 0.045653197423",
    "FACTOR,      0.173829863287 0.110044939537 0.088471708173 0.067752592790 0.046482794973 0.044033589267"
  })
  void shouldMatchWorkedCovariancesWhenNoPriceIsMissing(Method method, String lowerTriangle) {
    double[][] actual =
        matrix(
            new Estimator(method, Means.SHRUNK, 3.0, 1, 3)
                .estimate(Histories.closes(PRICES), Histories.TERMS, notes::add));
    assertArrayEquals(
        Stream.of(lowerTriangle.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
        IntStream.range(0, 3)
            .boxed()
            .flatMapToDouble(i -> Arrays.stream(actual[i], 0, i + 1))
            .toArray(),
        1e-11);
  }

  @ParameterizedTest
  @CsvSource({
    "HISTORICAL, 1.314522837525, 0.019314920876",
    "SHRUNK, 0.514778723790, 0.509782149644"
  })
  void shouldMatchWorkedMeansWhenAssetsGiveNone(Means means, double first, double third) {
    MarketTerms terms =
        new MarketTerms(
            "m", "EUR", 0.02, 10, Map.of("B", new AssetFile.Terms(500.0, "Banks", 0.07, true)));
    Market market =
        new Estimator(Method.SAMPLE, means, null, 1, 3)
            .estimate(Histories.closes(PRICES), terms, notes::add);
    assertEquals(first, market.asset(0).expectedReturn(), 1e-11);
    assertEquals(new Asset("B", 0.07, 500, "Banks", true), market.asset(1));
    assertEquals(third, market.asset(2).expectedReturn(), 1e-11);
    assertEquals(10, market.asset(2).lotSize());
  }

  @ParameterizedTest
  @CsvSource({"1, 365", "7, 52", "30, 12", "91, 4.01"})
  void shouldAnnualiseByTheSpacingOfTheRows(int days, double periods) {
    PriceTable table =
        Histories.table(PRICES, row -> LocalDate.of(2024, 1, 15).plusDays((long) row * days));
    ClosingPrices closes =
        ClosingPrices.of(days == 1 ? table.slice(0, 7) : table, null, notes::add);
    assertEquals(periods, closes.periodsPerYear(), 0.01);
    if (days > 1) {
      assertEquals(
          0.173829863287 / 252 * closes.periodsPerYear(),
          matrix(estimate(Method.SAMPLE, closes))[0][0],
          1e-11);
    }
  }

  @Test
  void shouldTakeLastPricesWhenACoarserSpacingIsAskedFor() {
    ClosingPrices weekly = ClosingPrices.of(Histories.table(PRICES), Spacing.WEEKLY, notes::add);
    assertEquals(
        List.of(103.0, 104.0), List.of(weekly.table().price(0, 0), weekly.table().price(1, 0)));
    PriceTable monthly = Histories.table(PRICES, row -> LocalDate.of(2024, 1 + row, 1));
    assertThrows(
        InvalidInputException.class, () -> ClosingPrices.of(monthly, Spacing.DAILY, notes::add));
  }

  @Test
  void shouldKeepSessionsWholeWhenTheyCrossMidnightAsWritten(@TempDir Path folder)
      throws IOException {
    String rows =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                day ->
                    "2024-01-0%dT23:00Z,1\n2024-01-0%dT01:00Z,2\n2024-01-0%dT03:00Z,%d\n"
                        .formatted(day, day + 1, day + 1, 10 + day))
            .collect(Collectors.joining());
    PriceTable closes =
        ClosingPrices.of(
                PriceFiles.read(Files.writeString(folder.resolve("a.csv"), "time,A\n" + rows)),
                null,
                notes::add)
            .table();
    assertEquals(
        List.of(11.0, 12.0, 13.0),
        IntStream.range(0, closes.rows()).mapToObj(row -> closes.price(row, 0)).toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"SAMPLE", "LEDOIT_WOLF", "FACTOR"})
  void shouldNotDiluteAnAssetsRiskWhenItStartsLate(Method method) {
    double[][] prices = Histories.randomWalks(400, 8, 1);
    double own =
        matrix(estimate(Method.SAMPLE, Histories.closes(Arrays.copyOfRange(prices, 350, 400))))[1][
            1];
    Histories.blank(prices, 1, 0, 350);
    Histories.blank(prices, 7, 0, 395);
    Market market = estimate(method, Histories.closes(prices));
    assertEquals(own, matrix(market)[1][1], 1e-12);
    assertEquals(-1, market.indexOf("H"));
    assertNoted("B: starts late, on 2025-05-05", "H: dropped");
  }

  @Test
  void shouldTreatAWildPriceLikeAMissingOneWhenThePriceComesBack() {
    double[][] prices = Histories.randomWalks(60, 3, 2);
    Histories.blank(prices, 1, 30, 32);
    Market withGap = estimate(Method.SAMPLE, Histories.closes(prices));
    prices[30][1] = 5.9e10;
    prices[31][1] = 5.9e10;
    assertEquals(withGap.risk(), estimate(Method.SAMPLE, Histories.closes(prices)).risk());
    assertNoted(
        "B: carried its price over a gap on 2024-02-12, 2024-02-13",
        "B: dropped a wild price (--max-jump) on 2024-02-12");
  }

  @Test
  void shouldLeaveOutOneReturnWhenASplitWasNotAdjustedFor() {
    double[][] prices = Histories.randomWalks(200, 2, 3);
    double clean = matrix(estimate(Method.SAMPLE, Histories.closes(prices)))[0][0];
    IntStream.range(100, 200).forEach(row -> prices[row][0] /= 10);
    assertEquals(
        clean, matrix(estimate(Method.SAMPLE, Histories.closes(prices)))[0][0], 0.03 * clean);
    assertNoted("A: left out the return of a wild jump (--max-jump) on 2024-05-20");
  }

  @ParameterizedTest
  @EnumSource
  void shouldBePositiveSemidefiniteWhenHistoriesAreRaggedAndShort(Method method) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      int rows = 4 + random.nextInt(40);
      double[][] prices = Histories.randomWalks(rows, 2 + random.nextInt(24), seed);
      for (int asset = 1; asset < prices[0].length; asset++) {
        int from = random.nextInt(rows);
        Histories.blank(prices, asset, from, from + random.nextInt(rows - from) * (seed % 2));
      }
      if (seed % 5 == 0) {
        Stream.of(prices).forEach(row -> row[0] = 7);
      }
      assertSemidefinite(estimate(method, Histories.closes(prices)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "us20-late-starts, 20, BABA: starts late",
    "jp99-daily, 99, 9749.T: dropped a wild price (--max-jump) on 2025-05-15"
  })
  void shouldGiveASaneMarketWhenRealPricesAreDirty(String file, int assets, String note) {
    ClosingPrices closes =
        ClosingPrices.of(
            PriceFiles.read(Shared.path("data/prices/" + file + ".csv")), null, notes::add);
    for (Method method : Method.values()) {
      Market market = estimate(method, closes);
      assertEquals(assets, market.size());
      assertSemidefinite(market);
      double[][] matrix = matrix(market);
      IntStream.range(0, assets)
          .forEach(
              i ->
                  assertTrue(
                      matrix[i][i] > 0.01 && matrix[i][i] < 1.5,
                      market.asset(i) + " " + matrix[i][i]));
    }
    assertNoted(note);
  }

  private Market estimate(Method method, ClosingPrices closes) {
    return new Estimator(method, Means.SHRUNK, null, 3, 3)
        .estimate(closes, Histories.TERMS, notes::add);
  }

  private void assertNoted(String... sentences) {
    Stream.of(sentences)
        .forEach(
            sentence ->
                assertTrue(
                    notes.stream().anyMatch(note -> note.startsWith(sentence)),
                    sentence + " in " + notes));
  }

  private static void assertSemidefinite(Market market) {
    assertTrue(Spectrum.of(matrix(market)).value(market.size() - 1) > -1e-12);
  }

  /** Recovers any risk model's covariances from the variances of sums and differences. */
  private static double[][] matrix(Market market) {
    double[][] matrix = new double[market.size()][market.size()];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        double[] exposure = new double[matrix.length];
        exposure[i] = 1;
        exposure[j] += 1;
        double sum = market.risk().variance(exposure);
        exposure[j] -= 2;
        matrix[i][j] = (sum - market.risk().variance(exposure)) / 4;
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }
}
