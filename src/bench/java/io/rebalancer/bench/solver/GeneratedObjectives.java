package io.rebalancer.bench.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The everyday jobs of an account with an objective, on the markets of {@link Generated}. */
public final class GeneratedObjectives {
  private static final int LOTS = 500;

  /** The spread of the price moves since the holdings were bought. */
  private static final double DRIFT = 0.15;

  private GeneratedObjectives() {}

  public static List<Problem> suite() {
    List<Problem> problems = new ArrayList<>();
    for (int size : new int[] {20, 50, 100}) {
      Problem base = Generated.problem(size, LOTS, false, Limits.NONE);
      Map<String, Double> even = new TreeMap<>();
      base.market().assets().forEach(asset -> even.put(asset.symbol(), 0.99 / size));
      Account few = drifted(base, 8, 0.02);
      Objective tracking = Objective.of(25);
      Stream.of(
              terms("new", base),
              terms("drifted", base).account(few),
              terms("target", base)
                  .account(few)
                  .targetReturn(0.08)
                  .tolerance(new Tolerance(0.01, 0.002)),
              terms("tracker", base)
                  .account(drifted(base, size, 0.01))
                  .benchmark(even)
                  .objective(tracking),
              terms("deposit", base)
                  .account(drifted(base, size, 0.1))
                  .benchmark(even)
                  .objective(tracking)
                  .limits(Limits.builder().only(Side.BUY).build()),
              terms("withdrawal", base)
                  .account(drifted(base, size, 0.01))
                  .benchmark(even)
                  .objective(tracking)
                  .reserve(0.1 * base.capital()))
          .forEach(terms -> problems.add(base.withSubscription(terms.build())));
    }
    return problems;
  }

  private static Subscription.Builder terms(String kind, Problem base) {
    return Subscription.builder(kind + "-" + base.size(), base.market().marketId())
        .account(base.subscription().account())
        .objective(Objective.of(1))
        .fees(base.subscription().fees())
        .taxes(List.of(Charge.builder().side(Side.SELL).rate(0.001).build()))
        .limits(Limits.builder().maxWeight(0.2).build());
  }

  /** An account that bought the first few assets in equal parts, at earlier prices. */
  private static Account drifted(Problem base, int positions, double cashWeight) {
    Random random = new Random(positions);
    double each = (1 - cashWeight) * base.capital() / positions;
    List<Holding> holdings = new ArrayList<>();
    for (int i = 0; i < positions; i++) {
      Asset asset = base.market().asset(i);
      double paid = base.price(i) * Math.exp(DRIFT * random.nextGaussian());
      double lots = Math.rint(each / paid / asset.lotSize());
      holdings.add(new Holding(asset.symbol(), lots * asset.lotSize(), paid));
    }
    return new Account(cashWeight * base.capital(), holdings, null);
  }
}
