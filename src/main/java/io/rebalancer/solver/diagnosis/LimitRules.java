package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.diagnosis.DiagnosisText.percent;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Limits.AssetBand;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.internal.InputRange;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.NumericLimit.LimitSense;
import io.rebalancer.model.limit.SideLimit;
import io.rebalancer.model.limit.SymbolListLimit;
import io.rebalancer.model.limit.YearlyLimit;
import io.rebalancer.solver.diagnosis.RemedyParameter.DecimalGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns the limits that a subscription sets into relaxable rules, by the table of limits. Loosening
 * a number never removes an allocation, even with a tolerance, so bisection finds its remedy.
 */
final class LimitRules {
  private final Problem problem;
  private final Limits limits;
  private final List<RelaxableRule> rules = new ArrayList<>();

  private LimitRules(Problem problem) {
    this.problem = problem;
    limits = problem.subscription().limits();
  }

  /** Leaves out a limit that is too loose to rule anything out, such as a maxWeight of 1. */
  static List<RelaxableRule> of(Problem problem) {
    LimitRules all = new LimitRules(problem);
    NumericLimit.ALL.forEach(all::addNumber);
    for (BandLimit limit : BandLimit.ALL) {
      limit.get(all.limits).forEach((name, band) -> all.addBand(limit, name, band));
    }
    YearlyLimit.ALL.forEach(all::addYearly);
    SymbolListLimit.ALL.forEach(all::addSymbolList);
    SideLimit.ALL.forEach(all::addSide);
    return all.rules;
  }

  private void addNumber(NumericLimit limit) {
    Number number = limit.get(limits);
    if (number == null) {
      return;
    }
    double given = number.doubleValue();
    double loosest = limit.loosest(problem);
    if (limit.sense() == LimitSense.MINIMUM ? given > loosest : given < loosest) {
      addBound(
          limit.path(),
          given,
          loosest,
          grid(limit),
          (subscription, value) -> withLimits(subscription, builder -> limit.set(builder, value)),
          value -> format(limit, value),
          limit::describe);
    }
  }

  private DecimalGrid grid(NumericLimit limit) {
    return switch (limit.unit()) {
      case FRACTION -> DecimalGrid.FRACTION;
      case MONEY -> DecimalGrid.money(problem.capital());
      case POSITIONS -> DecimalGrid.COUNT;
    };
  }

  private static String format(NumericLimit limit, double value) {
    return switch (limit.unit()) {
      case FRACTION -> percent(value);
      case MONEY -> DiagnosisText.money(value);
      case POSITIONS -> DiagnosisText.positions((long) value);
    };
  }

  /** Each end of a band is a rule of its own. */
  private void addBand(BandLimit limit, String name, AssetBand band) {
    UnaryOperator<String> phrase = bound -> bound + " in " + name;
    if (band.min() > 0) {
      addBound(
          limit.minPath(name),
          band.min(),
          0,
          DecimalGrid.FRACTION,
          (subscription, value) ->
              withBand(subscription, limit, name, old -> new AssetBand(value, old.max())),
          DiagnosisText::percent,
          phrase);
    }
    if (band.max() != null && band.max() < 1) {
      addBound(
          limit.maxPath(name),
          band.max(),
          1,
          DecimalGrid.FRACTION,
          (subscription, value) ->
              withBand(subscription, limit, name, old -> new AssetBand(old.min(), value)),
          DiagnosisText::percent,
          phrase);
    }
  }

  /**
   * Adds a minimum or a maximum.
   *
   * @param phrase turns a bound such as "at most 40%" into what the rule requires
   */
  private void addBound(
      String path,
      double given,
      double loosest,
      DecimalGrid grid,
      BiFunction<Subscription, Double, Subscription> withValue,
      DoubleFunction<String> format,
      UnaryOperator<String> phrase) {
    boolean isMaximum = loosest > given;
    RemedyParameter parameter =
        new RemedyParameter(
            given,
            grid,
            value -> problem.withSubscription(withValue.apply(problem.subscription(), value)),
            search -> search.bisect(given, loosest),
            value ->
                "allow "
                    + phrase.apply((isMaximum ? "up to " : "as little as ") + format.apply(value)));
    rules.add(
        new RelaxableRule(
            path,
            phrase.apply((isMaximum ? "at most " : "at least ") + format.apply(given)),
            subscription -> withValue.apply(subscription, loosest),
            parameter));
  }

  private void addYearly(YearlyLimit limit) {
    Double given = limit.get(limits.perYear());
    if (given == null) {
      return;
    }
    double used = limit.used(problem.subscription());
    double mostPerSolve = mostPerSolve(limit);
    if (given - used >= mostPerSolve) {
      return;
    }
    double loosest = Math.min(InputRange.LARGEST_AMOUNT, used + mostPerSolve);
    RemedyParameter parameter =
        new RemedyParameter(
            given,
            DecimalGrid.money(problem.capital()),
            value -> problem.withSubscription(withYearly(problem.subscription(), limit, value)),
            search -> search.bisect(Math.max(given, used), loosest),
            value ->
                "raise the yearly budget for "
                    + DiagnosisText.subject(limit)
                    + " to "
                    + DiagnosisText.money(value));
    String description =
        "%s of at most %s, which is what is left of the yearly %s"
            .formatted(
                DiagnosisText.subject(limit),
                DiagnosisText.money(limit.left(problem.subscription())),
                DiagnosisText.money(given));
    rules.add(
        new RelaxableRule(
            limit.path(),
            description,
            subscription -> withYearly(subscription, limit, null),
            parameter));
  }

  /** An amount that no allocation exceeds. */
  private double mostPerSolve(YearlyLimit limit) {
    return switch (limit) {
      case FEES, TAXES -> problem.capital();
      case TURNOVER -> problem.capital() * NumericLimit.MAX_TURNOVER.loosest(problem);
      // Gains are at most the holdings, which may exceed the capital. The rest is room for
      // rounding.
      case REALISED_GAIN -> CashRemedy.holdings(problem) + problem.capital();
    };
  }

  private void addSide(SideLimit limit) {
    Side side = limit.get(limits);
    if (side != null) {
      rules.add(
          new RelaxableRule(
              limit.path(),
              limit.describe(side),
              subscription -> withLimits(subscription, builder -> limit.set(builder, null)),
              null));
    }
  }

  private void addSymbolList(SymbolListLimit limit) {
    List<String> symbols = limit.get(limits);
    if (!symbols.isEmpty()) {
      rules.add(
          new RelaxableRule(
              limit.path(),
              limit.describe(DiagnosisText.symbols(symbols)),
              subscription -> withLimits(subscription, builder -> limit.set(builder, List.of())),
              null));
    }
  }

  private static Subscription withBand(
      Subscription subscription, BandLimit limit, String name, UnaryOperator<AssetBand> change) {
    Map<String, AssetBand> bands = new LinkedHashMap<>(limit.get(subscription.limits()));
    bands.computeIfPresent(name, (key, band) -> change.apply(band));
    return withLimits(subscription, builder -> limit.set(builder, bands));
  }

  private static Subscription withYearly(
      Subscription subscription, YearlyLimit limit, @Nullable Double value) {
    return withLimits(
        subscription,
        builder -> builder.perYear(limit.with(subscription.limits().perYear(), value)));
  }

  private static Subscription withLimits(
      Subscription subscription, Consumer<Limits.Builder> change) {
    Limits.Builder builder = subscription.limits().toBuilder();
    change.accept(builder);
    return subscription.toBuilder().limits(builder.build()).build();
  }
}
