package io.rebalancer.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.SymmetricMatrix;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.YearToDate;
import io.rebalancer.model.limit.YearlyLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Other ways to state the same problem. */
public final class Restatements {
  private Restatements() {}

  public static Problem by(SolverMethod method, Problem problem) {
    SolverSettings given = problem.subscription().solver();
    SolverSettings settings =
        new SolverSettings(method, given.relativeGap(), null, null, given.absoluteGap());
    return problem.withSubscription(problem.subscription().toBuilder().solver(settings).build());
  }

  static Problem shuffled(Problem problem, long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, problem.size()).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    return restated(problem, order.stream().mapToInt(i -> i).toArray(), 1);
  }

  /** In a currency of which {@code scale} units make one of the old. */
  static Problem scaled(Problem problem, double scale) {
    return restated(problem, upTo(problem.size()), scale);
  }

  private static Problem restated(Problem problem, int[] order, double scale) {
    Market old = problem.market();
    Market market =
        old.withAssets(
            Arrays.stream(order).mapToObj(old::asset).toList(),
            old.hasRiskModel() ? risk(old.risk(), order, scale) : null);
    MarketPrices given = problem.prices();
    double[] local = Arrays.stream(order).mapToDouble(i -> scale * given.localPrice(i)).toArray();
    MarketPrices prices = MarketPrices.of(market, local, given.rates()).on(given.asOf());
    return Problem.of(prices, terms(problem.subscription(), scale), problem.frozen());
  }

  private static RiskModel risk(RiskModel risk, int[] order, double scale) {
    if (risk instanceof Covariance returns) {
      return Covariance.of(rows(returns.matrix(), order, 1));
    }
    if (risk instanceof LotCovariance lots) {
      return LotCovariance.of(rows(lots.matrix(), order, scale * scale));
    }
    FactorModel model = (FactorModel) risk;
    int[] factors = upTo(model.factorCovariance().size());
    return FactorModel.of(
        Arrays.stream(order)
            .mapToObj(i -> Arrays.stream(factors).mapToDouble(k -> model.loading(i, k)).toArray())
            .toArray(double[][]::new),
        rows(model.factorCovariance(), factors, 1),
        Arrays.stream(order).mapToDouble(model::specificVariance).toArray());
  }

  private static double[][] rows(SymmetricMatrix matrix, int[] order, double scale) {
    return Arrays.stream(order)
        .mapToObj(i -> Arrays.stream(order).mapToDouble(j -> scale * matrix.get(i, j)).toArray())
        .toArray(double[][]::new);
  }

  private static Subscription terms(Subscription terms, double scale) {
    List<Holding> holdings =
        terms.account().holdings().stream().map(held -> holding(held, scale)).toList();
    Limits.PerYear perYear = terms.limits().perYear();
    YearToDate used = terms.yearToDate();
    return terms.toBuilder()
        .reserve(times(terms.reserve(), scale))
        .yearToDate(
            used == null
                ? null
                : new YearToDate(
                    scale * used.fees(),
                    scale * used.taxes(),
                    scale * used.turnover(),
                    scale * used.realisedGain()))
        .account(new Account(scale * terms.account().cash(), holdings, null))
        .fees(terms.fees().stream().map(rule -> charge(rule, scale)).toList(), terms.feeCap())
        .taxes(terms.taxes().stream().map(rule -> charge(rule, scale)).toList(), terms.taxCap())
        .limits(
            terms.limits().toBuilder()
                .minTradeValue(times(terms.limits().minTradeValue(), scale))
                .perYear(YearlyLimit.collect(limit -> times(limit.get(perYear), scale)))
                .build())
        .build();
  }

  private static Holding holding(Holding held, double scale) {
    List<TaxLot> lots =
        held.taxLots().stream()
            .map(
                lot ->
                    new TaxLot(
                        lot.id(),
                        lot.shares(),
                        times(lot.costBasis(), scale),
                        lot.acquired(),
                        lot.heldSince()))
            .toList();
    return new Holding(held.symbol(), held.shares(), times(held.costBasis(), scale), lots);
  }

  private static Charge charge(Charge rule, double scale) {
    Charge.Power power = rule.power();
    if (power != null) {
      double factor = Math.pow(scale, power.of() == Charge.Size.LOTS ? 1 : 1 - power.exponent());
      power = new Charge.Power(factor * power.coefficient(), power.exponent(), power.of());
    }
    List<Charge.Tier> tiers =
        rule.tiers().stream()
            .map(tier -> new Charge.Tier(times(tier.upTo(), scale), tier.rate()))
            .toList();
    return new Charge(
        rule.side(),
        rule.symbols(),
        scale * rule.perOrder(),
        scale * rule.perShare(),
        rule.rate(),
        tiers,
        power,
        rule.gainsRate(),
        scale * rule.min(),
        rule.maxRate());
  }

  private static Double times(Double amount, double scale) {
    return amount == null ? null : (Double) (amount * scale);
  }

  private static int[] upTo(int count) {
    return IntStream.range(0, count).toArray();
  }
}
