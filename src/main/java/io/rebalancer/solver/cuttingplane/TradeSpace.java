package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A problem as a space of trades, with its linear rules: budget, cash, return and groups. */
final class TradeSpace {
  /** A divisible trade or position below this is an artefact of the arithmetic. */
  private static final double DUST = 1e-10;

  final Problem problem;
  final AppliedLimits limits;
  final int size;
  private final List<AllowedTrades> domains;

  /**
   * How far the rows may exceed their rules. Whole lots may use all the model's tolerance. A
   * divisible asset uses all that it is given, so it gets less, which leaves room for rounding.
   */
  final double slack;

  TradeSpace(Problem problem, double tolerance) {
    this.problem = problem;
    limits = new AppliedLimits(problem);
    size = problem.size();
    domains =
        IntStream.range(0, size)
            .mapToObj(i -> new AllowedTrades(problem, limits, i, tolerance))
            .toList();
    slack = isDiscrete() ? Problem.TOLERANCE : tolerance;
  }

  AllowedTrades domain(int asset) {
    return domains.get(asset);
  }

  boolean isEmpty() {
    return domains.stream().anyMatch(AllowedTrades::isEmpty);
  }

  /** Whether it has finitely many points. */
  boolean isDiscrete() {
    return domains.stream()
        .noneMatch(d -> d.divisible && d.ceiling(-Double.MAX_VALUE) < d.floor(Double.MAX_VALUE));
  }

  Box box() {
    return new Box(
        vector(i -> domain(i).ceiling(domain(i).lowestTrade)),
        vector(i -> domain(i).floor(Double.MAX_VALUE)));
  }

  double[] vector(IntToDoubleFunction entry) {
    double[] vector = new double[size];
    for (int i = 0; i < size; i++) {
      vector[i] = entry.applyAsDouble(i);
    }
    return vector;
  }

  /**
   * The first is the budget. With an objective charges draw on it too: see {@link CostConstraint}.
   */
  List<Cut> rules() {
    double budget = problem.budget() / problem.capital();
    List<Cut> rules = new ArrayList<>();
    rules.add(onWeights(i -> 1, budget - limits.minCash()));
    if (Double.isFinite(limits.maxCash())) {
      rules.add(onWeights(i -> -1, limits.maxCash() - budget));
    }
    if (Double.isFinite(limits.minReturn())) {
      double cashReturn = problem.market().cashReturn() * budget;
      rules.add(onWeights(i -> -excessReturn(i), cashReturn - limits.minReturn()));
    }
    for (String group : problem.subscription().limits().groups().keySet()) {
      double[] inside = vector(i -> group.equals(problem.market().asset(i).group()) ? 1 : 0);
      rules.add(onWeights(i -> inside[i], limits.groupMax(group)));
      rules.add(onWeights(i -> -inside[i], -limits.groupMin(group)));
    }
    return rules;
  }

  /** 0 where the market states no return, since then no rule or loss may depend on it. */
  double excessReturn(int index) {
    Asset asset = problem.market().asset(index);
    return asset.hasExpectedReturn() ? asset.expectedReturn() - problem.market().cashReturn() : 0;
  }

  boolean hasObjective() {
    return problem.subscription().objective() != null;
  }

  private Cut onWeights(IntToDoubleFunction coefficient, double limit) {
    double[] slope = vector(coefficient);
    return Cut.atMost(slope, limit + slack - Cut.dot(slope, vector(i -> domain(i).held)));
  }

  double[] lots(double[] trades) {
    return vector(i -> domain(i).lots(trades[i]));
  }

  Portfolio portfolio(double[] trades) {
    return Portfolio.of(problem, vector(i -> domain(i).shares(trades[i])));
  }

  double[] withoutDust(double[] trades) {
    return vector(
        i -> {
          AllowedTrades domain = domain(i);
          if (domain.divisible && Math.abs(trades[i]) < DUST) {
            return 0;
          }
          return domain.divisible && trades[i] < domain.exitTrade + DUST
              ? domain.exitTrade
              : trades[i];
        });
  }
}
