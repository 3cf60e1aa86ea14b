package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The rules that leave a portfolio no room for one more step: a lot, or a sliver of a divisible
 * asset. In whole lots a rule is seldom met exactly, so this stands in for equality. It needs no
 * solve.
 */
public final class BindingRules {
  /** The step of a divisible asset, as a fraction of capital. */
  private static final double SLIVER = 1e-4;

  private static final double FINE_LOT = 0.005;

  private interface Cost {
    double of(int asset, double traded);
  }

  private final Portfolio portfolio;
  private final Problem problem;
  private final Limits limits;
  private final double capital;
  private final List<String> binding = new ArrayList<>();

  /** The assets that may be traded, and are held or sold. */
  private final int[] inPlay;

  private int inPlayCount;
  private int positions;

  private BindingRules(Portfolio portfolio) {
    this.portfolio = portfolio;
    problem = portfolio.problem();
    limits = problem.subscription().limits();
    capital = problem.capital();
    inPlay = new int[problem.size()];
    for (int i = 0; i < inPlay.length; i++) {
      boolean position = portfolio.shares(i) != 0 && isPosition(i);
      positions += position ? 1 : 0;
      if ((position || portfolio.traded(i) != 0) && !problem.isLocked(i)) {
        inPlay[inPlayCount++] = i;
      }
    }
  }

  /** Names them as {@link io.rebalancer.model.Violation#rule} does. */
  public static List<String> of(Portfolio portfolio) {
    BindingRules rules = new BindingRules(portfolio);
    rules.checkTerms();
    rules.checkLimits();
    return rules.binding;
  }

  private void checkTerms() {
    Subscription terms = problem.subscription();
    note("budget", noStepFits(portfolio.riskless(), null));
    if (terms.targetReturn() != null) {
      double room = (portfolio.expectedReturn() - terms.targetReturn()) * capital;
      double onCash = problem.market().cashReturn();
      note(
          "targetReturn",
          any(
              i ->
                  isPosition(i)
                      && step(i) * Math.abs(problem.market().asset(i).expectedReturn() - onCash)
                          > room));
    }
    note(
        "feeCap",
        !terms.fees().isEmpty()
            && isUsedUp(terms.feeCap() * capital - portfolio.fees(), problem::fee));
    note(
        "taxCap",
        !terms.taxes().isEmpty()
            && isUsedUp(terms.taxCap() * capital - portfolio.taxes(), problem::tax));
  }

  private void checkLimits() {
    Double most = limits.maxWeight();
    Double least = limits.minWeight();
    Double leastTrade = limits.minTradeValue();
    note(
        "limits.maxWeight",
        most != null
            && any(i -> isPosition(i) && exceeds(portfolio.value(i) + reach(i), most * capital)));
    note(
        "limits.minWeight",
        least != null && any(i -> cannotShrink(portfolio.value(i), i, least * capital)));
    note(
        "limits.maxPositions",
        limits.maxPositions() != null
            && positions >= limits.maxPositions()
            && positions < problem.size());
    note(
        "limits.maxCash",
        limits.maxCash() != null
            && noStepFits(limits.maxCash() * capital - portfolio.riskless(), null));
    if (limits.maxTurnover() != null) {
      double room = limits.maxTurnover() * capital - portfolio.turnover();
      note(
          "limits.maxTurnover", isUsedUp(room, (i, traded) -> Math.abs(traded) * problem.price(i)));
    }
    note(
        "limits.minTradeValue",
        leastTrade != null
            && any(
                i ->
                    cannotShrink(Math.abs(portfolio.traded(i)) * problem.price(i), i, leastTrade)));
    limits.groups().forEach(this::checkGroup);
  }

  private void checkGroup(String group, Limits.Band band) {
    double inside = 0;
    for (int i = 0; i < problem.size(); i++) {
      inside += group.equals(problem.market().asset(i).group()) ? portfolio.value(i) : 0;
    }
    note(
        "limits.groups." + group + ".min",
        band.min() > 0 && noStepFits(inside - band.min() * capital, group));
    note(
        "limits.groups." + group + ".max",
        band.max() < 1 && noStepFits(band.max() * capital - inside, group));
  }

  /** Whether no position, of a group or of all, could move a step into this room. */
  private boolean noStepFits(double room, @Nullable String group) {
    IntPredicate counts =
        i -> isPosition(i) && (group == null || group.equals(problem.market().asset(i).group()));
    return any(counts)
        ? !any(i -> counts.test(i) && !exceeds(reach(i), room))
        : room < SLIVER * capital;
  }

  /**
   * Whether the room stops some trade from growing a step, or every other asset from being bought.
   */
  private boolean isUsedUp(double room, Cost cost) {
    IntPredicate blocked =
        i -> {
          double traded = portfolio.traded(i);
          double further = traded + (traded > 0 ? 1 : -1) * step(i) / problem.price(i);
          return (traded > 0 || isPosition(i))
              && exceeds(cost.of(i, further) - cost.of(i, traded), room);
        };
    boolean wanted = false;
    for (int i = 0; i < problem.size(); i++) {
      if (portfolio.traded(i) == 0 && !problem.isLocked(i) && !problem.isExcluded(i)) {
        if (!exceeds(cost.of(i, step(i) / problem.price(i)), room)) {
          return any(blocked);
        }
        wanted = true;
      }
    }
    return wanted || any(blocked);
  }

  /** Whether a step less would leave something, and less than the least that is allowed. */
  private boolean cannotShrink(double value, int asset, double least) {
    double smaller = value - step(asset);
    return exceeds(smaller, 0) && exceeds(least, smaller);
  }

  private boolean exceeds(double amount, double limit) {
    return amount > limit + Problem.TOLERANCE * capital;
  }

  private boolean isPosition(int asset) {
    return problem.isPosition(asset, portfolio.shares(asset));
  }

  private double step(int index) {
    Asset asset = problem.market().asset(index);
    return asset.divisible() ? SLIVER * capital : asset.lotSize() * problem.price(index);
  }

  /**
   * Rounding the other positions can leave a fine lot a second step short of a limit that binds.
   */
  private double reach(int asset) {
    return step(asset) + Math.min(step(asset), FINE_LOT * capital);
  }

  private boolean any(IntPredicate test) {
    for (int k = 0; k < inPlayCount; k++) {
      if (test.test(inPlay[k])) {
        return true;
      }
    }
    return false;
  }

  private void note(String rule, boolean binds) {
    if (binds) {
      binding.add(rule);
    }
  }
}
