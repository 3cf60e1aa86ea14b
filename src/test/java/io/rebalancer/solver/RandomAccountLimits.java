package io.rebalancer.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.YearToDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Adds a reserve, barred sides, bands for single assets, yearly budgets and a tolerance. */
final class RandomAccountLimits {
  private final Dice dice;

  /** The chance of each limit. */
  private final double often;

  RandomAccountLimits(Dice dice, double often) {
    this.dice = dice;
    this.often = often;
  }

  Problem addTo(Problem problem) {
    Subscription given = problem.subscription();
    Subscription.Builder terms = given.toBuilder();
    if (dice.chance(often)) {
      // The cash is raised as well, so that the capital still buys few enough lots to enumerate.
      double reserve = dice.between(0, 4000, 0);
      double cash = given.account().cash() + dice.oneOf(0.0, 0.5, 1.0) * reserve;
      terms.reserve(reserve).account(new Account(cash, given.account().holdings(), null));
    }
    if (dice.chance(often)) {
      terms.yearToDate(
          new YearToDate(dice.between(0, 40, 0), dice.between(0, 80, 0), dice.between(0, 6000, 0)));
    }
    Limits limits =
        given.limits().toBuilder()
            .minCash(dice.chance(often) ? dice.oneOf(0.0, 0.01, 0.05, 0.25) : null)
            .assets(assetBands(problem))
            .noBuy(symbols(problem))
            .noSell(symbols(problem))
            .only(dice.chance(often / 2) ? dice.oneOf(Side.values()) : null)
            .perYear(new Limits.PerYear(yearly(60), yearly(150), yearly(12_000)))
            .build();
    Problem limited = problem.withSubscription(terms.limits(limits).build());
    return dice.chance(1.5 * often) && limited.capital() > 0 ? withTolerance(limited) : limited;
  }

  private Map<String, Limits.AssetBand> assetBands(Problem problem) {
    Map<String, Limits.AssetBand> bands = new LinkedHashMap<>();
    while (dice.chance(often)) {
      bands.put(
          symbol(problem),
          new Limits.AssetBand(
              dice.oneOf(0.0, 0.0, 0.05, 0.1, 0.2), dice.oneOf(null, 0.2, 0.25, 0.5, 0.9)));
    }
    return bands;
  }

  private List<String> symbols(Problem problem) {
    int draws = dice.chance(often) ? dice.oneOf(1, 1, 2) : 0;
    return IntStream.range(0, draws).mapToObj(i -> symbol(problem)).distinct().toList();
  }

  private String symbol(Problem problem) {
    return problem.market().asset(dice.below(problem.size())).symbol();
  }

  private Double yearly(double most) {
    return dice.chance(often / 2) ? (Double) dice.between(0, most, 0) : null;
  }

  /**
   * Moves a limit or two to where the account misses them by just under or just over the tolerance.
   * The tolerances are not round, so that no rounding error decides whether a round limit moves.
   */
  private Problem withTolerance(Problem given) {
    Tolerance tolerance =
        new Tolerance(dice.oneOf(0.0, 0.0037, 0.0213, 0.0213, 0.1071), dice.oneOf(0.0, 0.00317));
    Problem problem =
        given.withSubscription(given.subscription().toBuilder().tolerance(tolerance).build());
    for (int count = dice.oneOf(0, 1, 1, 2); count > 0; count--) {
      problem = problem.withSubscription(withBreach(problem, dice.oneOf(0.4, 0.999, 0.999, 1.001)));
    }
    return problem;
  }

  private Subscription withBreach(Problem problem, double shareOfTolerance) {
    Subscription terms = problem.subscription();
    Limits given = terms.limits();
    Portfolio held = Portfolio.held(problem);
    double by = shareOfTolerance * terms.tolerance().weight();
    int[] owned = IntStream.range(0, problem.size()).filter(i -> problem.held(i) > 0).toArray();
    int index = owned.length > 0 ? owned[dice.below(owned.length)] : dice.below(problem.size());
    Asset asset = problem.market().asset(index);
    double weight = held.value(index) / problem.capital();
    double cash = held.riskless() / problem.capital();
    Limits.Builder limits = given.toBuilder();
    switch (dice.below(7)) {
      case 0 -> limits.minWeight(null).maxWeight(fraction(weight - by));
      case 1 -> limits.maxWeight(null).minWeight(fraction(weight + by));
      case 2 -> limits.minCash(fraction(cash + by));
      case 3 -> limits.maxCash(fraction(cash - by));
      case 4 -> {
        Limits.Band band = missedBand(weight, by);
        limits.assets(Map.of(asset.symbol(), new Limits.AssetBand(band.min(), band.max())));
      }
      case 5 -> {
        if (asset.group() != null) {
          limits.groups(Map.of(asset.group(), missedBand(groupWeight(held, asset.group()), by)));
        }
      }
      default -> {
        double target =
            held.expectedReturn() + shareOfTolerance * terms.tolerance().expectedReturn();
        return Double.isNaN(target) ? terms : terms.toBuilder().targetReturn(target).build();
      }
    }
    return terms.toBuilder().limits(limits.build()).build();
  }

  private Limits.Band missedBand(double weight, double by) {
    return dice.chance(0.5)
        ? new Limits.Band(fraction(weight + by), 1)
        : new Limits.Band(0, fraction(weight - by));
  }

  private static double groupWeight(Portfolio held, String group) {
    Problem problem = held.problem();
    return IntStream.range(0, problem.size())
            .filter(i -> group.equals(problem.market().asset(i).group()))
            .mapToDouble(held::value)
            .sum()
        / problem.capital();
  }

  private static double fraction(double weight) {
    return Math.max(0, Math.min(1, weight));
  }
}
