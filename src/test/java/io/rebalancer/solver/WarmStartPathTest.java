package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Trackers of forty shares with tax lots, which take their advice along a seeded path of prices.
 */
class WarmStartPathTest {
  private static final int ASSETS = 40;
  private static final int SECTORS = 4;
  private static final double CAPITAL = 500_000;
  private static final double MARKET_VOLATILITY = 0.16;
  private static final double SECTOR_VOLATILITY = 0.1;
  private static final double OWN_VOLATILITY = 0.22;
  private static final int TICKS_A_DAY = 13;
  private static final LocalDate START = LocalDate.of(2026, 3, 16);
  private static final Effort EFFORT = Effort.ofNodes(2_000);
  private static final Market MARKET = market();

  private final Solver solver = new Solver();
  private int holds;
  private int searchedHolds;

  private static Market market() {
    double[][] loadings = new double[ASSETS][1 + SECTORS];
    double[][] factors = new double[1 + SECTORS][1 + SECTORS];
    double[] specific = new double[ASSETS];
    for (int i = 0; i < ASSETS; i++) {
      loadings[i][0] = MARKET_VOLATILITY;
      loadings[i][1 + i % SECTORS] = SECTOR_VOLATILITY;
      factors[i % (1 + SECTORS)][i % (1 + SECTORS)] = 1;
      specific[i] = OWN_VOLATILITY * OWN_VOLATILITY;
    }
    List<Asset> assets = IntStream.range(0, ASSETS).mapToObj(i -> new Asset("S" + i)).toList();
    return new Market("m", assets, FactorModel.of(loadings, factors, specific));
  }

  /** The seeds give each relief once. The forty days outlast the first trades' wash windows. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4})
  void shouldProveNearlyEveryHoldWithoutASearch(long seed) {
    follow(5, 40, seed);

    assertThat(holds).isGreaterThan(35 * TICKS_A_DAY);
    assertThat(searchedHolds).isLessThan(holds / 50);
  }

  @Test
  void shouldProveHoldsOfAnAccountWithThousandsOfLots() {
    follow(Account.MAX_TAX_LOTS / ASSETS - 10, 2, 0);

    assertThat(holds).isGreaterThan(TICKS_A_DAY);
    assertThat(searchedHolds).isLessThanOrEqualTo(1);
  }

  private void follow(int lotsEach, int days, long seed) {
    Random random = new Random(seed);
    double[] prices = random.doubles(ASSETS, 20, 300).toArray();
    Subscription terms = TaxableAccounts.withLots(tracker(prices), lotsEach, seed);
    WarmStart warmStart = new WarmStart();
    boolean changed = true;
    for (int tick = 0; tick < days * TICKS_A_DAY; tick++) {
      move(prices, random);
      MarketPrices now = dated(prices, tick / TICKS_A_DAY);
      if (changed || !warmStart.provesHold(now)) {
        Problem problem = Problem.of(now, terms);
        Allocation answer = solver.solve(problem, EFFORT, warmStart);
        changed = !answer.trades().isEmpty();
        terms = changed ? TaxableAccounts.filled(problem, answer) : terms;
      } else if (tick % 50 == 0) {
        Problem problem = Problem.of(now, terms);
        WarmStartPropertiesTest.assertHoldIsOptimal(
            problem, Answers.portfolio(problem, solver.solve(problem, EFFORT)));
      }
      holds += changed ? 0 : 1;
      searchedHolds += !changed && warmStart.lastSource() == AnswerSource.SEARCH ? 1 : 0;
    }
  }

  private static Problem tracker(double[] prices) {
    Map<String, Double> weights = new LinkedHashMap<>();
    List<Holding> holdings = new ArrayList<>();
    double cash = CAPITAL;
    for (int i = 0; i < ASSETS; i++) {
      double weight = 0.99 * (1 + i % 5) / (3 * ASSETS);
      double shares = Math.floor(weight * CAPITAL / prices[i]);
      weights.put(MARKET.asset(i).symbol(), weight);
      holdings.add(new Holding(MARKET.asset(i).symbol(), shares, null));
      cash -= shares * prices[i];
    }
    return Problem.of(
        dated(prices, 0),
        Subscription.builder("ann", "m")
            .account(new Account(cash, holdings, null))
            .benchmark(weights)
            .objective(Objective.of(50))
            .fees(List.of(Charge.builder().rate(0.0005).min(1).build()))
            .build());
  }

  private static MarketPrices dated(double[] prices, int day) {
    return MarketPrices.of(MARKET, prices, Map.of()).on(START.plusDays(day));
  }

  private static void move(double[] prices, Random random) {
    double market = MARKET_VOLATILITY * random.nextGaussian();
    double[] sectors =
        IntStream.range(0, SECTORS).mapToDouble(s -> random.nextGaussian()).toArray();
    for (int i = 0; i < ASSETS; i++) {
      double yearly =
          market
              + SECTOR_VOLATILITY * sectors[i % SECTORS]
              + OWN_VOLATILITY * random.nextGaussian();
      prices[i] *= Math.exp(yearly / Math.sqrt(365.0 * TICKS_A_DAY));
    }
  }
}
