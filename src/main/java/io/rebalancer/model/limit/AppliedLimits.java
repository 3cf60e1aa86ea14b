package io.rebalancer.model.limit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.ToleratedBreach;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The limits that apply to one solve: the subscription's, after its tolerance, the sides that it
 * bars and the year's spending have moved them. Weights are fractions of capital, which must be
 * above 0. An end with no limit is infinite, or 0 for a least weight.
 */
public final class AppliedLimits {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Problem problem;
  private final Subscription terms;
  private final Limits limits;

  /** The holdings before any trade; null if no tolerance needs them. */
  private final @Nullable Portfolio held;

  public AppliedLimits(Problem problem) {
    this.problem = problem;
    terms = problem.subscription();
    limits = terms.limits();
    held = terms.tolerance().equals(Tolerance.NONE) ? null : Portfolio.held(problem);
  }

  public double minReturn() {
    double target = requireNonNullElse(terms.targetReturn(), -NONE);
    return held == null
        ? target
        : lowered(target, held.expectedReturn(), terms.tolerance().expectedReturn());
  }

  /** The least riskless part, after charges if there is an objective. It is never below 0. */
  public double minCash() {
    double min = requireNonNullElse(limits.minCash(), 0.0);
    return held == null ? min : Math.max(0, lowered(min, held.riskless() / problem.capital()));
  }

  public double maxCash() {
    double max = requireNonNullElse(limits.maxCash(), NONE);
    return held == null ? max : raised(max, held.riskless() / problem.capital());
  }

  /** The least weight of a group that {@link Limits#groups} names. */
  public double groupMin(String group) {
    double min = requireNonNull(limits.groups().get(group)).min();
    return held == null ? min : lowered(min, heldWeight(group));
  }

  public double groupMax(String group) {
    double max = requireNonNull(limits.groups().get(group)).max();
    return held == null ? max : raised(max, heldWeight(group));
  }

  /** The asset's own minimum, which it must have whether or not it is held now. */
  public double assetMin(int asset) {
    Limits.AssetBand band = band(asset);
    if (band == null) {
      return 0;
    }
    return problem.mayTrade(asset, Side.BUY)
        ? lowered(band.min(), heldWeight(asset))
        : Math.min(band.min(), heldWeight(asset));
  }

  /** The asset's own maximum, or else {@code maxWeight}. */
  public double assetMax(int asset) {
    double max = statedMax(asset);
    return problem.mayTrade(asset, Side.SELL)
        ? raised(max, heldWeight(asset))
        : Math.max(max, heldWeight(asset));
  }

  /** The least weight of the asset if it is a position at all, from {@code minWeight}. */
  public double positionMin(int asset) {
    Double min = limits.minWeight();
    if (min == null || !isTradable(asset)) {
      return 0;
    }
    return problem.isPosition(asset, problem.held(asset)) ? lowered(min, heldWeight(asset)) : min;
  }

  /** In money: the lower of the cap and what is left of the yearly budget. */
  public double maxFees() {
    return allowance(terms.feeCap(), YearlyLimit.FEES);
  }

  /** In money: the lower of the cap and what is left of the yearly budget. */
  public double maxTaxes() {
    return allowance(terms.taxCap(), YearlyLimit.TAXES);
  }

  /** In money: the lower of {@code maxTurnover} and what is left of the yearly budget. */
  public double maxTurnover() {
    return allowance(requireNonNullElse(limits.maxTurnover(), NONE), YearlyLimit.TURNOVER);
  }

  /** In money: what is left of the yearly budget for net gains. */
  public double maxRealisedGain() {
    return YearlyLimit.REALISED_GAIN.left(terms);
  }

  /** The limits that the tolerance moved. One that moved only for a barred side is not listed. */
  public List<ToleratedBreach> toleratedBreaches() {
    List<ToleratedBreach> breaches = new ArrayList<>();
    if (held == null) {
      return breaches;
    }
    addIfMoved(breaches, "targetReturn", null, terms.targetReturn(), minReturn());
    addIfMoved(breaches, NumericLimit.MIN_CASH.path(), null, limits.minCash(), minCash());
    addIfMoved(breaches, NumericLimit.MAX_CASH.path(), null, limits.maxCash(), maxCash());
    limits
        .groups()
        .forEach(
            (group, band) -> {
              addIfMoved(
                  breaches, BandLimit.GROUPS.minPath(group), null, band.min(), groupMin(group));
              addIfMoved(
                  breaches, BandLimit.GROUPS.maxPath(group), null, band.max(), groupMax(group));
            });
    for (int i = 0; i < problem.size(); i++) {
      addAssetBreaches(breaches, i);
    }
    return breaches;
  }

  /** Returns true if a barred side exempts some position from a limit that it misses. */
  public boolean exemptsAnyPosition() {
    for (int i = 0; i < problem.size(); i++) {
      Limits.AssetBand band = band(i);
      double weight = heldWeight(i);
      if ((!problem.mayTrade(i, Side.SELL) && weight > statedMax(i))
          || (!problem.mayTrade(i, Side.BUY) && band != null && weight < band.min())
          || (!isTradable(i)
              && weight > 0
              && weight < requireNonNullElse(limits.minWeight(), 0.0))) {
        return true;
      }
    }
    return false;
  }

  private void addAssetBreaches(List<ToleratedBreach> breaches, int asset) {
    String symbol = problem.market().asset(asset).symbol();
    Limits.AssetBand band = band(asset);
    if (band != null && problem.mayTrade(asset, Side.BUY)) {
      addIfMoved(breaches, BandLimit.ASSETS.minPath(symbol), symbol, band.min(), assetMin(asset));
    }
    if (problem.mayTrade(asset, Side.SELL)) {
      String rule =
          band != null && band.max() != null
              ? BandLimit.ASSETS.maxPath(symbol)
              : NumericLimit.MAX_WEIGHT.path();
      addIfMoved(breaches, rule, symbol, statedMax(asset), assetMax(asset));
    }
    if (isTradable(asset)) {
      addIfMoved(
          breaches, NumericLimit.MIN_WEIGHT.path(), symbol, limits.minWeight(), positionMin(asset));
    }
  }

  private static void addIfMoved(
      List<ToleratedBreach> breaches,
      String rule,
      @Nullable String symbol,
      @Nullable Double stated,
      double applied) {
    if (stated != null && Math.abs(stated - applied) > Problem.TOLERANCE) {
      breaches.add(new ToleratedBreach(rule, symbol, stated, applied));
    }
  }

  private boolean isTradable(int asset) {
    return problem.mayTrade(asset, Side.BUY) || problem.mayTrade(asset, Side.SELL);
  }

  private Limits.@Nullable AssetBand band(int asset) {
    return limits.assets().isEmpty()
        ? null
        : limits.assets().get(problem.market().asset(asset).symbol());
  }

  private double statedMax(int asset) {
    Limits.AssetBand band = band(asset);
    return band != null && band.max() != null
        ? band.max()
        : requireNonNullElse(limits.maxWeight(), NONE);
  }

  private double allowance(double cap, YearlyLimit budget) {
    return Math.min(cap * problem.capital(), budget.left(terms));
  }

  private double heldWeight(int asset) {
    return problem.held(asset) == 0
        ? 0
        : problem.held(asset) * problem.price(asset) / problem.capital();
  }

  private double heldWeight(String group) {
    double value = 0;
    for (int i = 0; i < problem.size(); i++) {
      if (problem.held(i) != 0 && group.equals(problem.market().asset(i).group())) {
        value += problem.held(i) * problem.price(i);
      }
    }
    return value / problem.capital();
  }

  private double lowered(double min, double standing) {
    return lowered(min, standing, terms.tolerance().weight());
  }

  private static double lowered(double min, double standing, double tolerance) {
    return min - tolerance <= standing && standing < min ? standing : min;
  }

  private double raised(double max, double standing) {
    return max < standing && standing <= max + terms.tolerance().weight() ? standing : max;
  }
}
