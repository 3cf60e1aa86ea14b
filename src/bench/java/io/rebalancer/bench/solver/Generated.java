package io.rebalancer.bench.solver;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Seeded problems on invented markets with a market factor, sectors and board lots. */
public final class Generated {
  private static final int SECTORS = 8;
  private static final double TYPICAL_LOT = 5_000;

  private Generated() {}

  public static List<Problem> suite() {
    List<Problem> problems = new ArrayList<>();
    for (int assets : new int[] {20, 50, 100}) {
      for (int lots : new int[] {30, 300, 3000}) {
        problems.add(problem(assets, lots, false, Limits.NONE));
      }
      problems.add(problem(assets, 1000, false, Limits.builder().maxPositions(8).build()));
    }
    return problems;
  }

  /** An account of about so many lots, with a commission that has a minimum. */
  public static Problem problem(int size, int lots, boolean divisible, Limits limits) {
    Random random = new Random(size);
    List<Asset> assets = new ArrayList<>();
    double[][] loadings = new double[size][1 + SECTORS];
    double[] specific = new double[size];
    double[] prices = new double[size];
    for (int i = 0; i < size; i++) {
      loadings[i][0] = 0.5 + random.nextDouble();
      loadings[i][1 + i % SECTORS] = 0.5 + random.nextDouble();
      specific[i] = Math.pow(0.15 + 0.25 * random.nextDouble(), 2);
      prices[i] = Math.rint(TYPICAL_LOT * Math.exp(0.7 * random.nextGaussian())) / 100;
      double expected = 0.02 + 0.06 * loadings[i][0] + 0.02 * random.nextGaussian();
      assets.add(new Asset("S" + i, expected, 100, "sector" + i % SECTORS, divisible));
    }
    double[][] factors = new double[1 + SECTORS][1 + SECTORS];
    for (int k = 0; k <= SECTORS; k++) {
      factors[k][k] = k == 0 ? 0.025 : 0.01;
    }
    Market market =
        new Market(
            "invented" + size,
            null,
            0.02,
            assets,
            FactorModel.of(loadings, factors, specific),
            Guards.DEFAULT);
    String name =
        size + "-assets-" + lots + "-lots" + (limits.equals(Limits.NONE) ? "" : "-limited");
    Subscription terms =
        Subscription.builder(name, market.marketId())
            .cash(lots * TYPICAL_LOT)
            .targetReturn(0.08)
            .fees(List.of(Charge.builder().rate(0.0005).min(5).build()), 0.005)
            .limits(limits)
            .build();
    return Problem.of(market, prices, terms, Set.of());
  }

  /**
   * The same problem with its factor model multiplied out. The generated factors are independent.
   */
  static Problem dense(Problem problem) {
    Market market = problem.market();
    FactorModel model = (FactorModel) market.risk();
    double[][] lower = new double[market.size()][];
    for (int i = 0; i < lower.length; i++) {
      lower[i] = new double[i + 1];
      lower[i][i] = model.specificVariance(i);
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < model.factorCovariance().size(); k++) {
          lower[i][j] +=
              model.loading(i, k) * model.factorCovariance().get(k, k) * model.loading(j, k);
        }
      }
    }
    double[] prices = new double[lower.length];
    Arrays.setAll(prices, problem::price);
    Market full =
        new Market(
            market.marketId(),
            null,
            market.cashReturn(),
            market.assets(),
            Covariance.of(lower),
            market.guards());
    return Problem.of(full, prices, problem.subscription(), Set.of());
  }
}
