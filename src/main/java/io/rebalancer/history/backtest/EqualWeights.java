package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The strategy that divides the budget equally among the assets that it may hold. */
final class EqualWeights {

  private EqualWeights() {}

  static boolean isInvested(Problem problem) {
    return IntStream.range(0, problem.size()).anyMatch(i -> problem.held(i) > 0);
  }

  /** Keeps to barred sides, and respects the drift band, as the solver's strategies do. */
  static StrategyResult.Decision decide(Problem problem) {
    if (TaxPayments.mustRaiseCash(problem)) {
      return StrategyResult.Decision.of(
          Status.FEASIBLE, Rounding.DOWN.apply(problem, wanted(problem, false)));
    }
    boolean invested = isInvested(problem);
    Rounding rounding = invested ? Rounding.NEAREST : Rounding.GREEDY;
    StrategyResult.Decision decision =
        StrategyResult.Decision.of(
            Status.FEASIBLE, rounding.apply(problem, wanted(problem, invested)));
    double band =
        requireNonNullElse(problem.subscription().policy().driftBand(), 0.0) * problem.capital();
    double cashChange =
        decision.trades().stream()
            .mapToDouble(trade -> trade.side() == Side.SELL ? trade.value() : -trade.value())
            .sum();
    return invested
            && Math.abs(cashChange) <= band
            && decision.trades().stream().allMatch(trade -> trade.value() <= band)
        ? StrategyResult.Decision.none(Status.HOLD)
        : decision;
  }

  private static Map<String, Double> wanted(Problem problem, boolean keepsNear) {
    Portfolio held = Portfolio.held(problem);
    IntPredicate isFixed =
        i ->
            !problem.mayTrade(i, Side.BUY)
                && (held.shares(i) == 0 || !problem.mayTrade(i, Side.SELL));
    IntPredicate isFree = i -> !isFixed.test(i) && !problem.isExcluded(i);
    long free = IntStream.range(0, problem.size()).filter(isFree).count();
    double fixed =
        IntStream.range(0, problem.size()).filter(isFixed).mapToDouble(held::value).sum();
    double minCash = requireNonNullElse(problem.subscription().limits().minCash(), 0.0);
    double budget = Math.max(0, problem.budget() - minCash * problem.capital() - fixed);
    Map<String, Double> wanted = new HashMap<>();
    for (int i = 0; i < problem.size(); i++) {
      Asset asset = problem.market().asset(i);
      double equal = isFree.test(i) ? budget / free / problem.price(i) : 0;
      // Keep a position that is within a lot of its target. Otherwise daily rounding would buy and
      // sell the same lot again and again.
      boolean closes = equal == 0 && problem.market().sellRemainders();
      boolean near =
          keepsNear
              && !closes
              && !asset.divisible()
              && Math.abs(equal - held.shares(i)) < asset.lotSize();
      boolean barred = !problem.mayTrade(i, equal > held.shares(i) ? Side.BUY : Side.SELL);
      wanted.put(asset.symbol(), near || barred ? held.shares(i) : equal);
    }
    return wanted;
  }
}
