package io.rebalancer.bench.solver;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Generated problems of the kinds that this solver is slowest to prove. */
public final class HardProblems {
  private HardProblems() {}

  public static List<Problem> suite() {
    List<Problem> problems = new ArrayList<>();
    for (int assets : new int[] {100, 300, 1000}) {
      problems.add(withImpact(Generated.problem(assets, 3000, false, Limits.NONE)));
    }
    for (int assets : new int[] {100, 300}) {
      problems.add(tracking(Generated.dense(Generated.problem(assets, 300, false, Limits.NONE))));
    }
    for (int assets : new int[] {100, 300, 1000}) {
      problems.add(inSectors(Generated.problem(assets, 60, false, Limits.NONE)));
    }
    for (int assets : new int[] {100, 300}) {
      problems.add(sampling(Generated.dense(Generated.problem(assets, 300, false, Limits.NONE))));
    }
    return problems;
  }

  /** The cap is what an even spread of the capital over every asset would cost. */
  private static Problem withImpact(Problem problem) {
    double cap = 0.002;
    double coefficient = cap / Math.sqrt(problem.capital() / problem.size());
    Charge impact =
        Charge.builder().power(new Charge.Power(coefficient, 1.5, Charge.Size.VALUE)).build();
    return problem.withSubscription(terms("impact", problem).fees(List.of(impact), cap).build());
  }

  private static Problem tracking(Problem problem) {
    Map<String, Double> even = new TreeMap<>();
    problem.market().assets().forEach(asset -> even.put(asset.symbol(), 0.99 / problem.size()));
    return problem.withSubscription(
        terms("tracking", problem).targetReturn(null).benchmark(even).build());
  }

  private static Problem sampling(Problem problem) {
    return problem.withSubscription(
        terms("sampling", problem)
            .targetReturn(null)
            .benchmark(tracking(problem).subscription().benchmark())
            .objective(Objective.of(50))
            .limits(Limits.builder().maxPositions(20).build())
            .build());
  }

  private static Problem inSectors(Problem problem) {
    Map<String, Limits.Band> bands = new TreeMap<>();
    problem
        .market()
        .assets()
        .forEach(asset -> bands.put(asset.group(), new Limits.Band(0.1, 0.13)));
    Limits limits = Limits.builder().groups(bands).maxWeight(0.1).maxCash(0.02).build();
    return problem.withSubscription(terms("sectors", problem).limits(limits).build());
  }

  private static Subscription.Builder terms(String kind, Problem problem) {
    Subscription given = problem.subscription();
    return Subscription.builder(kind + "-" + problem.size(), given.marketId())
        .account(given.account())
        .targetReturn(given.targetReturn())
        .fees(given.fees(), given.feeCap());
  }
}
