package io.rebalancer.solver;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the best portfolio by brute force, judging each by the model's own formulas.
 *
 * <p>In whole lots that is exact. A divisible asset is tried on a grid, at the edges of its rules
 * and then ever more finely around the best point. The result is then only a feasible point: no
 * correct answer is worse than it, and no correct bound is above it.
 */
public final class Enumeration {
  private static final int ZOOMS = 14;

  private final Problem problem;
  private final ToDoubleFunction<Portfolio> objective;
  private final int[] order;
  private final int divisible;
  private final double[][] choices;
  private final double[] shares;
  private Portfolio best;
  private double least = Double.POSITIVE_INFINITY;

  private Enumeration(Problem problem, ToDoubleFunction<Portfolio> objective) {
    this.problem = problem;
    this.objective = objective;
    int size = problem.size();
    divisible = (int) IntStream.range(0, size).filter(this::isDivisible).count();
    order =
        IntStream.concat(
                IntStream.range(0, size).filter(i -> !isDivisible(i)),
                IntStream.range(0, size).filter(this::isDivisible))
            .toArray();
    choices = new double[size][];
    shares = new double[size];
  }

  /** The feasible portfolio of least loss or variance, or null where none was found. */
  public static Portfolio best(Problem problem) {
    return best(problem, Portfolio::objectiveValue);
  }

  /** The same for another objective, in which an infinite value rules a portfolio out. */
  public static Portfolio best(Problem problem, ToDoubleFunction<Portfolio> objective) {
    return problem.capital() > 0 ? new Enumeration(problem, objective).search() : null;
  }

  /** Whether the result is the optimum, and not only a feasible point. */
  public static boolean isExact(Problem problem) {
    return problem.market().assets().stream().noneMatch(Asset::divisible);
  }

  private Portfolio search() {
    int steps = divisible < 2 ? 24 : 16 / divisible;
    for (int i = 0; i < choices.length; i++) {
      choices[i] = isDivisible(i) ? grid(i, steps) : wholeLots(i);
    }
    visit(0, problem.budget());
    double width = problem.budget() / steps;
    for (int zoom = 0; zoom < ZOOMS && divisible > 0 && best != null; zoom++) {
      width /= 2;
      for (int i = 0; i < choices.length; i++) {
        double bestShares = best.shares(i);
        double step = width / problem.price(i);
        choices[i] =
            isDivisible(i)
                ? new double[] {bestShares - step, bestShares, bestShares + step}
                : new double[] {bestShares};
      }
      visit(0, problem.budget());
    }
    if (problem.subscription().objective() != null) {
      keepIfBest(Portfolio.held(problem));
    }
    return best;
  }

  private double[] wholeLots(int asset) {
    double lot = problem.market().asset(asset).lotSize();
    int held = (int) Math.floor(problem.held(asset) / lot + 1e-9);
    int affordable = (int) (problem.capital() / problem.price(asset) / lot) + 1;
    boolean hasRemainder =
        problem.market().sellRemainders() && problem.held(asset) - held * lot >= Problem.NO_SHARES;
    return IntStream.rangeClosed(-held - (hasRemainder ? 1 : 0), affordable)
        .mapToDouble(lots -> Math.max(0, problem.held(asset) + lots * lot))
        .toArray();
  }

  private double[] grid(int asset, int steps) {
    Limits limits = problem.subscription().limits();
    double all = problem.capital() / problem.price(asset);
    double held = problem.held(asset);
    double leastTrade =
        Objects.requireNonNullElse(limits.minTradeValue(), 0.0) / problem.price(asset);
    Limits.AssetBand band =
        limits
            .assets()
            .getOrDefault(problem.market().asset(asset).symbol(), new Limits.AssetBand(0, null));
    DoubleStream edges =
        DoubleStream.of(
            held,
            held - leastTrade,
            held + leastTrade,
            all * Objects.requireNonNullElse(limits.minWeight(), 0.0),
            all * Objects.requireNonNullElse(limits.maxWeight(), 0.0),
            all * problem.benchmarkWeight(asset),
            all * band.min(),
            all * Objects.requireNonNullElse(band.max(), 0.0));
    return DoubleStream.concat(edges, IntStream.range(0, steps).mapToDouble(k -> all * k / steps))
        .distinct()
        .toArray();
  }

  private void visit(int depth, double left) {
    if (depth == order.length) {
      consider();
      return;
    }
    int asset = order[depth];
    for (double choice : choices[asset]) {
      tryShares(depth, left, choice);
    }
    if (depth == order.length - 1 && isDivisible(asset)) {
      tryShares(depth, left, sharesThatSpendAll(asset, left));
      tryShares(depth, left, sharesThatMeetTarget(asset));
    }
  }

  private void tryShares(int depth, double left, double count) {
    double rest = left - count * problem.price(order[depth]);
    if (count >= 0 && rest >= -1e-6 * problem.capital()) {
      shares[order[depth]] = count;
      visit(depth + 1, rest);
    }
  }

  /** With an objective the charges come out of the budget, and depend on the shares in turn. */
  private double sharesThatSpendAll(int asset, double left) {
    double minCash = Objects.requireNonNullElse(problem.subscription().limits().minCash(), 0.0);
    double money = left - minCash * problem.capital();
    shares[asset] = money / problem.price(asset);
    for (int round = 0; round < 4 && problem.subscription().objective() != null; round++) {
      Portfolio trial = Portfolio.of(problem, shares);
      shares[asset] = (money - trial.fees() - trial.taxes()) / problem.price(asset);
    }
    return shares[asset];
  }

  private double sharesThatMeetTarget(int asset) {
    shares[asset] = 0;
    double target = Objects.requireNonNullElse(problem.subscription().targetReturn(), Double.NaN);
    double shortfall =
        (target - Portfolio.of(problem, shares).expectedReturn()) * problem.capital();
    double excess = problem.market().asset(asset).expectedReturn() - problem.market().cashReturn();
    return shortfall / excess / problem.price(asset);
  }

  /**
   * Holding is left to the end: no small trade earns its minBenefit, so a zoom would stay there.
   */
  private void consider() {
    Portfolio candidate = Portfolio.of(problem, shares);
    if (problem.subscription().objective() == null || candidate.hasTrades()) {
      keepIfBest(candidate);
    }
  }

  private void keepIfBest(Portfolio candidate) {
    double value = objective.applyAsDouble(candidate);
    if (value < least && candidate.violations().isEmpty()) {
      best = candidate;
      least = value;
    }
  }

  private boolean isDivisible(int asset) {
    return problem.market().asset(asset).divisible();
  }
}
