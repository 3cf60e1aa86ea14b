package io.rebalancer.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds one portfolio against every rule of its problem. */
final class RuleCheck {
  private final Portfolio portfolio;
  private final Problem problem;
  private final Limits limits;
  private final double capital;
  private final List<Violation> found = new ArrayList<>();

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
      found.add(new Violation("limits.maxPositions", null, positions - maxPositions));
    }
    return found;
  }

  private void checkTotals() {
    Subscription terms = problem.subscription();
    money("budget", null, -portfolio.riskless());
    if (terms.targetReturn() != null) {
      money("targetReturn", null, (terms.targetReturn() - portfolio.expectedReturn()) * capital);
    }
    money("feeCap", null, portfolio.fees() - terms.feeCap() * capital);
    money("taxCap", null, portfolio.taxes() - terms.taxCap() * capital);
    if (limits.maxCash() != null) {
      money("limits.maxCash", null, portfolio.riskless() - limits.maxCash() * capital);
    }
    if (limits.maxTurnover() != null) {
      money("limits.maxTurnover", null, portfolio.turnover() - limits.maxTurnover() * capital);
    }
  }

  private void checkGroup(String group, Limits.Band band) {
    double inside = 0;
    for (int i = 0; i < problem.size(); i++) {
      if (portfolio.shares(i) != 0 && group.equals(problem.market().asset(i).group())) {
        inside += portfolio.value(i);
      }
    }
    money("limits.groups." + group + ".min", null, band.min() * capital - inside);
    money("limits.groups." + group + ".max", null, inside - band.max() * capital);
  }

  private void checkPosition(int asset) {
    String symbol = problem.market().asset(asset).symbol();
    double value = portfolio.value(asset);
    boolean position = problem.isPosition(asset, portfolio.shares(asset));
    if (!(value >= 0)) {
      found.add(new Violation("noShortSales", symbol, -value));
    }
    if (position && problem.isExcluded(asset)) {
      found.add(new Violation("limits.exclude", symbol, value));
    }
    if (problem.isLocked(asset)) {
      return;
    }
    if (limits.maxWeight() != null) {
      money("limits.maxWeight", symbol, value - limits.maxWeight() * capital);
    }
    if (position && limits.minWeight() != null) {
      money("limits.minWeight", symbol, limits.minWeight() * capital - value);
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
      found.add(new Violation("wholeLots", asset.symbol(), offGrid));
    }
    if (problem.isLocked(index)) {
      found.add(new Violation("limits.locked", asset.symbol(), value));
    }
    if (limits.minTradeValue() != null) {
      money("limits.minTradeValue", asset.symbol(), limits.minTradeValue() - value);
    }
  }

  /** Written so that an excess that is not a number counts as broken. */
  private void money(String rule, @Nullable String symbol, double excess) {
    if (!(excess <= Problem.TOLERANCE * capital)) {
      found.add(new Violation(rule, symbol, excess));
    }
  }
}
