package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.diagnosis.DiagnosisText.percent;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.NumericLimit.LimitSense;
import io.rebalancer.model.limit.SymbolListLimit;
import io.rebalancer.solver.diagnosis.RemedyParameter.DecimalGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;

/**
 * Turns the limits that a subscription sets into relaxable rules, by the table of limits. Loosening
 * a limit never removes an allocation, so its remedy can be found by bisection.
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
    SymbolListLimit.ALL.forEach(all::addSymbolList);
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
          value -> limit.describe(format(limit, value)));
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
  private void addBand(BandLimit limit, String name, Limits.Band band) {
    if (band.min() > 0) {
      addBound(
          limit.minPath(name),
          band.min(),
          0,
          DecimalGrid.FRACTION,
          (subscription, value) ->
              withBand(subscription, limit, name, old -> new Limits.Band(value, old.max())),
          value -> "at least " + percent(value) + " in " + name);
    }
    if (band.max() < 1) {
      addBound(
          limit.maxPath(name),
          band.max(),
          1,
          DecimalGrid.FRACTION,
          (subscription, value) ->
              withBand(subscription, limit, name, old -> new Limits.Band(old.min(), value)),
          value -> "at most " + percent(value) + " in " + name);
    }
  }

  private void addBound(
      String path,
      double given,
      double loosest,
      DecimalGrid grid,
      BiFunction<Subscription, Double, Subscription> withValue,
      DoubleFunction<String> description) {
    RemedyParameter parameter =
        new RemedyParameter(
            given,
            grid,
            value -> problem.withSubscription(withValue.apply(problem.subscription(), value)),
            search -> search.bisect(given, loosest),
            value -> asAdvice(description.apply(value)));
    rules.add(
        new RelaxableRule(
            path,
            description.apply(given),
            subscription -> withValue.apply(subscription, loosest),
            parameter));
  }

  /** Turns "at most 19 positions" into "allow up to 19 positions", which reads as a loosening. */
  private static String asAdvice(String description) {
    return "allow "
        + description.replaceFirst("at most", "up to").replaceFirst("at least", "as little as");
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
      Subscription subscription, BandLimit limit, String name, UnaryOperator<Limits.Band> change) {
    Map<String, Limits.Band> bands = new LinkedHashMap<>(limit.get(subscription.limits()));
    bands.computeIfPresent(name, (key, band) -> change.apply(band));
    return withLimits(subscription, builder -> limit.set(builder, bands));
  }

  private static Subscription withLimits(
      Subscription subscription, Consumer<Limits.Builder> change) {
    Limits.Builder builder = subscription.limits().toBuilder();
    change.accept(builder);
    return subscription.toBuilder().limits(builder.build()).build();
  }
}
