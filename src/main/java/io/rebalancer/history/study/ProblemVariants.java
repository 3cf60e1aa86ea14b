package io.rebalancer.history.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Holding;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Creates copies of a problem with one thing changed. */
public final class ProblemVariants {

  private ProblemVariants() {}

  /** Makes every asset divisible, as in classical mean-variance analysis. */
  public static Market divisible(Market market) {
    return withAssets(market, ProblemVariants::divisible, market.risk());
  }

  public static Problem divisible(Problem problem) {
    return withMarket(divisible(problem.market()), problem);
  }

  static Problem divisible(Problem problem, String symbol) {
    Market market = problem.market();
    return withMarket(
        withAssets(
            market,
            asset -> asset.symbol().equals(symbol) ? divisible(asset) : asset,
            market.risk()),
        problem);
  }

  static Problem withLotsTimes(Problem problem, double factor) {
    UnaryOperator<Asset> scaled =
        asset ->
            asset.divisible()
                ? asset
                : new Asset(
                    asset.symbol(),
                    asset.expectedReturn(),
                    asset.lotSize() * factor,
                    asset.group(),
                    false,
                    asset.currency());
    RiskModel risk = problem.market().risk();
    if (risk instanceof LotCovariance perLot) {
      // A lot that is k times as large carries k times the risk.
      double[] k =
          problem.market().assets().stream()
              .mapToDouble(asset -> asset.divisible() ? 1 : factor)
              .toArray();
      double[][] lower = new double[k.length][];
      Arrays.setAll(
          lower,
          i ->
              IntStream.rangeClosed(0, i)
                  .mapToDouble(j -> perLot.matrix().get(i, j) * k[i] * k[j])
                  .toArray());
      risk = LotCovariance.of(lower);
    }
    return withMarket(withAssets(problem.market(), scaled, risk), problem);
  }

  /**
   * The classical problem for a target: the least variance, with every asset divisible and no
   * charges.
   */
  static Problem classical(Problem problem, double targetReturn) {
    Subscription.Builder terms = withoutObjective(problem.subscription());
    return divisible(problem)
        .withSubscription(
            terms.targetReturn(targetReturn).fees(List.of(), 0).taxes(List.of(), 0).build());
  }

  /** Starts a copy that minimises the variance. It may still need caps and a target. */
  public static Subscription.Builder withoutObjective(Subscription terms) {
    SolverSettings own = terms.solver();
    return terms.toBuilder()
        .objective(null)
        .solver(
            new SolverSettings(
                own.method(), own.relativeGap(), own.timeLimitMs(), own.nodeLimit()));
  }

  /** Sets the gap that applies: the absolute one with an objective, and else the relative one. */
  public static Problem withGap(Problem problem, double gap) {
    Subscription terms = problem.subscription();
    SolverSettings own = terms.solver();
    SolverSettings changed =
        terms.objective() == null
            ? new SolverSettings(own.method(), gap, own.timeLimitMs(), own.nodeLimit())
            : new SolverSettings(
                own.method(), own.relativeGap(), own.timeLimitMs(), own.nodeLimit(), gap);
    return problem.withSubscription(terms.toBuilder().solver(changed).build());
  }

  /** Sets a target return, which takes the place of an objective's weight on the return. */
  public static Problem withTarget(Problem problem, double targetReturn) {
    Objective objective = problem.subscription().objective();
    return problem.withSubscription(
        problem.subscription().toBuilder()
            .targetReturn(targetReturn)
            .objective(objective == null ? null : objective.withReturnWeight(0.0))
            .build());
  }

  /**
   * Resizes the account and its reserve. Holdings scale in whole lots, with their tax lots in
   * proportion, and cash makes up the difference.
   */
  static Problem withCapital(Problem problem, double capital) {
    if (capital == problem.capital()) {
      return problem;
    }
    Double reserve = problem.subscription().reserve();
    Double scaledReserve = reserve == null ? null : reserve * capital / problem.capital();
    double cash = capital + requireNonNullElse(scaledReserve, 0.0);
    List<Holding> holdings = new ArrayList<>();
    for (Holding holding : requireNonNull(problem.subscription().account()).holdings()) {
      int i = problem.market().indexOf(holding.symbol());
      if (i < 0) {
        holdings.add(holding);
        continue;
      }
      Asset asset = problem.market().asset(i);
      double exact = holding.shares() * capital / problem.capital();
      double shares =
          asset.divisible() ? exact : Math.floor(exact / asset.lotSize()) * asset.lotSize();
      if (shares > 0) {
        holdings.add(resized(holding, shares));
        cash -= shares * problem.price(i);
      }
    }
    return problem.withSubscription(
        problem.subscription().toBuilder()
            .account(new Account(cash, holdings, null))
            .reserve(scaledReserve)
            .build());
  }

  private static Holding resized(Holding holding, double shares) {
    double factor = shares / holding.shares();
    List<TaxLot> lots =
        holding.taxLots().stream()
            .map(
                lot ->
                    new TaxLot(
                        lot.id(),
                        lot.shares() * factor,
                        lot.costBasis(),
                        lot.acquired(),
                        lot.heldSince()))
            .toList();
    return new Holding(holding.symbol(), shares, holding.costBasis(), lots);
  }

  private static Asset divisible(Asset asset) {
    return new Asset(
        asset.symbol(),
        asset.expectedReturn(),
        asset.lotSize(),
        asset.group(),
        true,
        asset.currency());
  }

  private static Market withAssets(Market market, UnaryOperator<Asset> change, RiskModel risk) {
    return market.withAssets(
        market.assets().stream().map(change).toList(), market.hasRiskModel() ? risk : null);
  }

  private static Problem withMarket(Market market, Problem problem) {
    return Problem.of(problem.prices().in(market), problem.subscription(), problem.frozen());
  }
}
