package io.rebalancer.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks a portfolio against every rule of its problem. It states each rule on its own, without the
 * table of limits or any solver code, because it is the independent check of both.
 */
final class RuleCheck {
  private final Portfolio portfolio;
  private final Problem problem;
  private final Limits limits;
  private final double capital;
  private final List<Violation> violations = new ArrayList<>();

  RuleCheck(Portfolio portfolio) {
    this.portfolio = portfolio;
    problem = portfolio.problem();
    limits = problem.subscription().limits();
    capital = problem.capital();
  }

  List<Violation> violations() {
    checkTotals();
    limits.groups().forEach(this::checkGroup);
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

  private void checkTotals() {
    Subscription subscription = problem.subscription();
    checkExcess("budget", null, -portfolio.riskless());
    if (subscription.targetReturn() != null) {
      checkExcess(
          "targetReturn",
          null,
          (subscription.targetReturn() - portfolio.expectedReturn()) * capital);
    }
    checkExcess("feeCap", null, portfolio.fees() - subscription.feeCap() * capital);
    checkExcess("taxCap", null, portfolio.taxes() - subscription.taxCap() * capital);
    if (limits.maxCash() != null) {
      checkExcess("limits.maxCash", null, portfolio.riskless() - limits.maxCash() * capital);
    }
    if (limits.maxTurnover() != null) {
      checkExcess(
          "limits.maxTurnover", null, portfolio.turnover() - limits.maxTurnover() * capital);
    }
  }

  private void checkGroup(String group, Limits.Band band) {
    double groupValue = 0;
    for (int i = 0; i < problem.size(); i++) {
      if (portfolio.shares(i) != 0 && group.equals(problem.market().asset(i).group())) {
        groupValue += portfolio.value(i);
      }
    }
    checkExcess("limits.groups." + group + ".min", null, band.min() * capital - groupValue);
    checkExcess("limits.groups." + group + ".max", null, groupValue - band.max() * capital);
  }

  private void checkPosition(int asset) {
    String symbol = problem.market().asset(asset).symbol();
    double value = portfolio.value(asset);
    boolean position = problem.isPosition(asset, portfolio.shares(asset));
    if (!(value >= 0)) {
      violations.add(new Violation("noShortSales", symbol, -value));
    }
    if (position && problem.isExcluded(asset)) {
      violations.add(new Violation("limits.exclude", symbol, value));
    }
    if (problem.isLocked(asset)) {
      return;
    }
    if (limits.maxWeight() != null) {
      checkExcess("limits.maxWeight", symbol, value - limits.maxWeight() * capital);
    }
    if (position && limits.minWeight() != null) {
      checkExcess("limits.minWeight", symbol, limits.minWeight() * capital - value);
    }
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
    if (!asset.divisible() && offGrid > 1e-9 + rounding) {
      violations.add(new Violation("wholeLots", asset.symbol(), offGrid));
    }
    if (problem.isLocked(index)) {
      violations.add(new Violation("limits.locked", asset.symbol(), value));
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
