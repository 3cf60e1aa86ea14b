package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.YearlyLimit;
import io.rebalancer.model.tax.GainsCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Finds the binding rules of a portfolio, without a solve.
 *
 * <p>In whole lots a rule is seldom met with equality. So a rule counts as binding if its slack is
 * too small for one more step: one lot, or a small amount of a divisible asset.
 */
public final class BindingRules {
  /** The step of a divisible asset, as a fraction of capital. */
  private static final double DIVISIBLE_STEP = 1e-4;

  /** The largest margin in {@link #stepWithMargin}, as a fraction of capital. */
  private static final double MAX_ROUNDING_MARGIN = 0.005;

  private interface TradeCost {
    double of(int asset, double traded);
  }

  private final Portfolio portfolio;
  private final Problem problem;
  private final Limits limits;
  private final AppliedLimits applied;
  private final double capital;
  private final List<String> binding = new ArrayList<>();

  /** The assets that are not locked, and are a position or are traded. */
  private final int[] activeAssets;

  private int activeCount;
  private int positions;

  private BindingRules(Portfolio portfolio) {
    this.portfolio = portfolio;
    problem = portfolio.problem();
    limits = problem.subscription().limits();
    applied = new AppliedLimits(problem);
    capital = problem.capital();
    activeAssets = new int[problem.size()];
    for (int i = 0; i < activeAssets.length; i++) {
      boolean position = portfolio.shares(i) != 0 && isPosition(i);
      positions += position ? 1 : 0;
      if ((position || portfolio.traded(i) != 0) && !problem.isLocked(i)) {
        activeAssets[activeCount++] = i;
      }
    }
  }

  /** Returns the binding rules, named as in {@link io.rebalancer.model.Violation#rule}. */
  public static List<String> of(Portfolio portfolio) {
    BindingRules rules = new BindingRules(portfolio);
    rules.checkBudgetReturnAndCaps();
    rules.checkLimits();
    return rules.binding;
  }

  private void checkBudgetReturnAndCaps() {
    Subscription subscription = problem.subscription();
    addIf("budget", noStepFits(unspent(), i -> true));
    if (subscription.targetReturn() != null) {
      double slack = (portfolio.expectedReturn() - applied.minReturn()) * capital;
      double cashReturn = problem.market().cashReturn();
      addIf(
          "targetReturn",
          anyActive(
              i ->
                  isPosition(i)
                      && step(i) * Math.abs(problem.market().asset(i).expectedReturn() - cashReturn)
                          > slack));
    }
    addIf("feeCap", feesUseUp(subscription.feeCap() * capital));
    addIf("taxCap", taxesUseUp(subscription.taxCap() * capital));
  }

  /** What is left of the budget. With an objective it pays the charges too. */
  private double unspent() {
    boolean paysCharges = problem.subscription().objective() != null;
    return portfolio.riskless() - (paysCharges ? portfolio.fees() + portfolio.taxes() : 0);
  }

  private boolean feesUseUp(double allowance) {
    return !problem.subscription().fees().isEmpty()
        && isUsedUp(allowance - portfolio.fees(), problem::fee);
  }

  private boolean taxesUseUp(double allowance) {
    return !problem.subscription().taxes().isEmpty()
        && isUsedUp(allowance - portfolio.taxes(), problem::tax);
  }

  private boolean turnoverUsesUp(double allowance) {
    return isUsedUp(allowance - portfolio.turnover(), this::tradeValue);
  }

  /** Returns true if some holding's next step would gain more than is left. A loss never does. */
  private boolean gainsUseUp(double allowance) {
    if (allowance == Double.POSITIVE_INFINITY) {
      return false;
    }
    for (int i = 0; i < problem.size(); i++) {
      if (maySellMore(i)) {
        GainsCurve curve = GainsCurve.of(problem, i);
        double sold = -portfolio.traded(i);
        double nextGain = curve.gainOn(sold + step(i) / problem.price(i)) - curve.gainOn(sold);
        if (exceeds(nextGain, allowance - portfolio.realisedGain())) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean maySellMore(int asset) {
    return portfolio.shares(asset) > 0
        && portfolio.traded(asset) <= 0
        && problem.mayTrade(asset, Side.SELL)
        && (isPosition(asset) || problem.market().sellRemainders());
  }

  /** A list of symbols, a side or the wash-sale guard is never reported: it has no slack. */
  private void checkLimits() {
    for (NumericLimit limit : NumericLimit.ALL) {
      Number value = limit.get(limits);
      addIf(limit.path(), value != null && binds(limit, value.doubleValue()));
    }
    limits.groups().keySet().forEach(this::checkGroup);
    limits.assets().forEach(this::checkAsset);
    for (YearlyLimit limit : YearlyLimit.ALL) {
      double left = limit.left(problem.subscription());
      addIf(
          limit.path(),
          switch (limit) {
            case FEES -> feesUseUp(left);
            case TAXES -> taxesUseUp(left);
            case TURNOVER -> turnoverUsesUp(left);
            case REALISED_GAIN -> gainsUseUp(left);
          });
    }
  }

  /** The switch has no default, so a new limit does not compile until it has a case. */
  private boolean binds(NumericLimit limit, double value) {
    return switch (limit) {
      case MAX_WEIGHT -> anyActive(i -> isPosition(i) && !hasOwnMax(i) && isAtMax(i));
      case MIN_WEIGHT ->
          anyActive(i -> cannotShrink(portfolio.value(i), i, applied.positionMin(i) * capital));
      case MAX_POSITIONS -> positions >= value && positions < problem.size();
      case MIN_CASH ->
          applied.minCash() > 0 && noStepFits(unspent() - applied.minCash() * capital, i -> true);
      case MAX_CASH -> noStepFits(applied.maxCash() * capital - portfolio.riskless(), i -> true);
      case MAX_TURNOVER -> turnoverUsesUp(value * capital);
      case MIN_TRADE_VALUE ->
          anyActive(i -> cannotShrink(tradeValue(i, portfolio.traded(i)), i, value));
    };
  }

  private double tradeValue(int asset, double traded) {
    return Math.abs(traded) * problem.price(asset);
  }

  private boolean hasOwnMax(int asset) {
    Limits.AssetBand band = limits.assets().get(problem.market().asset(asset).symbol());
    return band != null && band.max() != null;
  }

  private boolean isAtMax(int asset) {
    return exceeds(
        portfolio.value(asset) + stepWithMargin(asset), applied.assetMax(asset) * capital);
  }

  private void checkAsset(String symbol, Limits.AssetBand band) {
    int asset = problem.market().indexOf(symbol);
    if (problem.isLocked(asset) || !(isPosition(asset) || mayBuy(asset))) {
      return;
    }
    double min = applied.assetMin(asset) * capital;
    addIf(
        BandLimit.ASSETS.minPath(symbol),
        min > 0 && exceeds(stepWithMargin(asset), portfolio.value(asset) - min));
    addIf(BandLimit.ASSETS.maxPath(symbol), band.max() != null && band.max() < 1 && isAtMax(asset));
  }

  private void checkGroup(String group) {
    IntPredicate inGroup = i -> group.equals(problem.market().asset(i).group());
    double total = 0;
    for (int i = 0; i < problem.size(); i++) {
      total += inGroup.test(i) ? portfolio.value(i) : 0;
    }
    double min = applied.groupMin(group);
    double max = applied.groupMax(group);
    addIf(BandLimit.GROUPS.minPath(group), min > 0 && noStepFits(total - min * capital, inGroup));
    addIf(BandLimit.GROUPS.maxPath(group), max < 1 && noStepFits(max * capital - total, inGroup));
  }

  /** Returns true if the slack is too small for a step in any of the positions in scope. */
  private boolean noStepFits(double slack, IntPredicate inScope) {
    IntPredicate counts = i -> isPosition(i) && inScope.test(i);
    return anyActive(counts)
        ? !anyActive(i -> counts.test(i) && !exceeds(stepWithMargin(i), slack))
        : slack < DIVISIBLE_STEP * capital;
  }

  /**
   * Returns true if the slack under a cap on costs is too small to enlarge some trade by a step, or
   * too small to buy a step of any untraded asset.
   */
  private boolean isUsedUp(double slack, TradeCost cost) {
    if (slack == Double.POSITIVE_INFINITY) {
      return false;
    }
    IntPredicate blocked =
        i -> {
          double traded = portfolio.traded(i);
          double further = traded + (traded > 0 ? 1 : -1) * step(i) / problem.price(i);
          return (traded > 0 || (isPosition(i) && problem.mayTrade(i, Side.SELL)))
              && exceeds(cost.of(i, further) - cost.of(i, traded), slack);
        };
    boolean anyUntraded = false;
    for (int i = 0; i < problem.size(); i++) {
      if (portfolio.traded(i) == 0 && mayBuy(i)) {
        if (!exceeds(cost.of(i, step(i) / problem.price(i)), slack)) {
          return anyActive(blocked);
        }
        anyUntraded = true;
      }
    }
    return anyUntraded || anyActive(blocked);
  }

  /** Returns true if a value one step smaller would be above 0 but below the minimum. */
  private boolean cannotShrink(double value, int asset, double minimum) {
    double smaller = value - step(asset);
    return exceeds(smaller, 0) && exceeds(minimum, smaller);
  }

  private boolean exceeds(double amount, double limit) {
    return amount > limit + Problem.TOLERANCE * capital;
  }

  private boolean mayBuy(int asset) {
    return problem.mayTrade(asset, Side.BUY) && !problem.isExcluded(asset);
  }

  private boolean isPosition(int asset) {
    return problem.isPosition(asset, portfolio.shares(asset));
  }

  private double step(int index) {
    Asset asset = problem.market().asset(index);
    return asset.divisible() ? DIVISIBLE_STEP * capital : asset.lotSize() * problem.price(index);
  }

  /**
   * A step, plus a margin of up to a second step. Rounding the other positions can leave an asset
   * with small lots two steps short of a limit that binds.
   */
  private double stepWithMargin(int asset) {
    return step(asset) + Math.min(step(asset), MAX_ROUNDING_MARGIN * capital);
  }

  private boolean anyActive(IntPredicate test) {
    for (int k = 0; k < activeCount; k++) {
      if (test.test(activeAssets[k])) {
        return true;
      }
    }
    return false;
  }

  private void addIf(String rule, boolean binds) {
    if (binds) {
      binding.add(rule);
    }
  }
}
