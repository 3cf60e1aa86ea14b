package io.rebalancer.model;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks a portfolio against every rule of its problem. It states each rule on its own, without the
 * table of limits, {@code AppliedLimits} or any solver code, because it is their independent check.
 */
final class RuleCheck {
  private final Portfolio portfolio;
  private final Problem problem;
  private final Limits limits;
  private final double capital;
  private final Tolerance tolerance;

  /** The holdings before any trade; null if no tolerance needs them. */
  private final @Nullable Portfolio held;

  private final List<Violation> violations = new ArrayList<>();

  RuleCheck(Portfolio portfolio) {
    this.portfolio = portfolio;
    problem = portfolio.problem();
    limits = problem.subscription().limits();
    capital = problem.capital();
    tolerance = problem.subscription().tolerance();
    held = tolerance.equals(Tolerance.NONE) ? null : Portfolio.held(problem);
  }

  List<Violation> violations() {
    checkCash();
    checkReturn();
    checkSpending();
    limits.groups().forEach(this::checkGroup);
    limits.assets().forEach(this::checkAssetMinimum);
    int positions = 0;
    for (int i = 0; i < problem.size(); i++) {
      if (portfolio.shares(i) != 0 || problem.held(i) != 0) {
        checkPosition(i);
        checkTrade(i);
        positions += problem.isPosition(i, portfolio.shares(i)) ? 1 : 0;
      }
    }
    Integer maxPositions = limits.maxPositions();
    if (maxPositions != null && positions > maxPositions) {
      violations.add(new Violation("limits.maxPositions", null, positions - maxPositions));
    }
    return violations;
  }

  private void checkCash() {
    boolean paysCharges = problem.subscription().objective() != null;
    double left = portfolio.riskless() - (paysCharges ? portfolio.fees() + portfolio.taxes() : 0);
    double standing = held == null ? Double.NaN : held.riskless() / capital;
    checkExcess("budget", null, -left);
    if (limits.minCash() != null) {
      double least = toleratedMin(limits.minCash(), standing, tolerance.weight());
      if (least > 0) {
        checkExcess("limits.minCash", null, least * capital - left);
      }
    }
    if (limits.maxCash() != null) {
      checkExcess(
          "limits.maxCash",
          null,
          portfolio.riskless() - toleratedMax(limits.maxCash(), standing) * capital);
    }
  }

  private void checkReturn() {
    Double target = problem.subscription().targetReturn();
    if (target != null) {
      double standing = held == null ? Double.NaN : held.expectedReturn();
      double least = toleratedMin(target, standing, tolerance.expectedReturn());
      checkExcess("targetReturn", null, (least - portfolio.expectedReturn()) * capital);
    }
  }

  private void checkSpending() {
    Subscription subscription = problem.subscription();
    checkCap("feeCap", portfolio.fees(), subscription.feeCap());
    checkCap("taxCap", portfolio.taxes(), subscription.taxCap());
    checkCap(
        "limits.maxTurnover",
        portfolio.turnover(),
        requireNonNullElse(limits.maxTurnover(), Subscription.NO_CAP));
    Limits.PerYear perYear = limits.perYear();
    YearToDate used = requireNonNullElse(subscription.yearToDate(), YearToDate.ZERO);
    checkYearly("limits.perYear.fees", portfolio.fees(), perYear.fees(), used.fees());
    checkYearly("limits.perYear.taxes", portfolio.taxes(), perYear.taxes(), used.taxes());
    checkYearly(
        "limits.perYear.turnover", portfolio.turnover(), perYear.turnover(), used.turnover());
    checkYearly(
        "limits.perYear.realisedGain",
        portfolio.realisedGain(),
        perYear.realisedGain(),
        used.realisedGain());
  }

  private void checkCap(String rule, double amount, double cap) {
    if (cap != Subscription.NO_CAP) {
      checkExcess(rule, null, amount - cap * capital);
    }
  }

  private void checkYearly(String rule, double amount, @Nullable Double budget, double used) {
    if (budget != null) {
      checkExcess(rule, null, amount - Math.max(0, budget - used));
    }
  }

  private void checkGroup(String group, Limits.Band band) {
    double value = groupValue(portfolio, group);
    double standing = held == null ? Double.NaN : groupValue(held, group) / capital;
    double least = toleratedMin(band.min(), standing, tolerance.weight());
    checkExcess("limits.groups." + group + ".min", null, least * capital - value);
    checkExcess(
        "limits.groups." + group + ".max",
        null,
        value - toleratedMax(band.max(), standing) * capital);
  }

  private double groupValue(Portfolio holdings, String group) {
    double value = 0;
    for (int i = 0; i < problem.size(); i++) {
      if (holdings.shares(i) != 0 && group.equals(problem.market().asset(i).group())) {
        value += holdings.value(i);
      }
    }
    return value;
  }

  private void checkAssetMinimum(String symbol, Limits.AssetBand band) {
    int asset = problem.market().indexOf(symbol);
    double standing = heldWeight(asset);
    double least =
        problem.mayTrade(asset, Side.BUY)
            ? toleratedMin(band.min(), standing, tolerance.weight())
            : Math.min(band.min(), standing);
    checkExcess(
        "limits.assets." + symbol + ".min", symbol, least * capital - portfolio.value(asset));
  }

  private void checkPosition(int asset) {
    String symbol = problem.market().asset(asset).symbol();
    double value = portfolio.value(asset);
    boolean position = problem.isPosition(asset, portfolio.shares(asset));
    if (!(value >= 0)) {
      violations.add(new Violation("noShortSales", symbol, -value));
    }
    boolean sellableRemainder =
        problem.market().sellRemainders() && portfolio.shares(asset) > Problem.NO_SHARES;
    if ((position || sellableRemainder) && problem.isExcluded(asset)) {
      violations.add(new Violation("limits.exclude", symbol, value));
    }
    boolean maySell = problem.mayTrade(asset, Side.SELL);
    if (!maySell && !problem.mayTrade(asset, Side.BUY)) {
      return;
    }
    double standing = heldWeight(asset);
    Limits.AssetBand band = limits.assets().get(symbol);
    Double ownMax = band == null ? null : band.max();
    Double max = ownMax != null ? ownMax : limits.maxWeight();
    if (max != null) {
      double most = maySell ? toleratedMax(max, standing) : Math.max(max, standing);
      checkExcess(
          ownMax != null ? "limits.assets." + symbol + ".max" : "limits.maxWeight",
          symbol,
          value - most * capital);
    }
    if (position && limits.minWeight() != null) {
      double slack = problem.isPosition(asset, problem.held(asset)) ? tolerance.weight() : 0;
      checkExcess(
          "limits.minWeight",
          symbol,
          toleratedMin(limits.minWeight(), standing, slack) * capital - value);
    }
  }

  private double heldWeight(int asset) {
    return problem.held(asset) == 0 ? 0 : problem.held(asset) * problem.price(asset) / capital;
  }

  /** The minimum, or where the account stands if that is below it by at most the slack. */
  private static double toleratedMin(double min, double standing, double slack) {
    return standing < min && standing >= min - slack ? standing : min;
  }

  private double toleratedMax(double max, double standing) {
    return standing > max && standing <= max + tolerance.weight() ? standing : max;
  }

  private void checkTrade(int index) {
    Asset asset = problem.market().asset(index);
    double shares = Math.abs(portfolio.traded(index));
    if (shares < Problem.NO_SHARES) {
      return;
    }
    double value = shares * problem.price(index);
    double lots = shares / asset.lotSize();
    double offGrid = Math.abs(lots - Math.rint(lots));
    double rounding = 4 * Math.ulp(Math.max(shares, problem.held(index)) / asset.lotSize());
    boolean closes = problem.market().sellRemainders() && portfolio.shares(index) == 0;
    if (!asset.divisible() && !closes && offGrid > 1e-9 + rounding) {
      violations.add(new Violation("wholeLots", asset.symbol(), offGrid));
    }
    Side side = portfolio.traded(index) > 0 ? Side.BUY : Side.SELL;
    if (problem.isLocked(index)) {
      violations.add(new Violation("limits.locked", asset.symbol(), value));
    } else if (side == Side.BUY && problem.wouldWashLoss(index)) {
      violations.add(new Violation("lossSales", asset.symbol(), value));
    } else if (!problem.mayTrade(index, side)) {
      String list = side == Side.BUY ? "limits.noBuy" : "limits.noSell";
      boolean otherSideOnly = limits.only() != null && limits.only() != side;
      violations.add(new Violation(otherSideOnly ? "limits.only" : list, asset.symbol(), value));
    }
    if (limits.minTradeValue() != null) {
      checkExcess("limits.minTradeValue", asset.symbol(), limits.minTradeValue() - value);
    }
  }

  /** Records a violation if the excess, in money, is above the tolerance or is NaN. */
  private void checkExcess(String rule, @Nullable String symbol, double excess) {
    if (!(excess <= Problem.TOLERANCE * capital)) {
      violations.add(new Violation(rule, symbol, excess));
    }
  }
}
