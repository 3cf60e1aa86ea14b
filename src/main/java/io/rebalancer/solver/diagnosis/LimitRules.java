package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.diagnosis.DiagnosisText.percent;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.diagnosis.RemedyParameter.DecimalGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The limits that a subscription sets. Each only gets easier as it is loosened. */
final class LimitRules {
  private final Problem problem;
  private final List<RelaxableRule> rules = new ArrayList<>();

  private LimitRules(Problem problem) {
    this.problem = problem;
  }

  static List<RelaxableRule> of(Problem problem) {
    LimitRules all = new LimitRules(problem);
    Limits limits = problem.subscription().limits();
    all.addNumbers(limits);
    limits.groups().forEach(all::addGroup);
    all.addList(
        "exclude",
        "no holding of ",
        limits.exclude(),
        given -> given.toBuilder().exclude(List.of()).build());
    all.addList(
        "locked",
        "no trade in ",
        limits.locked(),
        given -> given.toBuilder().locked(List.of()).build());
    return all.rules;
  }

  private void addNumbers(Limits limits) {
    add(
        "maxWeight",
        limits.maxWeight(),
        1,
        DecimalGrid.FRACTION,
        (given, value) -> given.toBuilder().maxWeight(value).build(),
        value -> "positions of at most " + percent(value) + " each");
    add(
        "minWeight",
        limits.minWeight(),
        0,
        DecimalGrid.FRACTION,
        (given, value) -> given.toBuilder().minWeight(value).build(),
        value -> "positions of at least " + percent(value) + " each");
    add(
        "maxPositions",
        limits.maxPositions(),
        problem.size(),
        DecimalGrid.COUNT,
        (given, value) -> given.toBuilder().maxPositions(value.intValue()).build(),
        value -> "at most " + DiagnosisText.positions((long) value));
    add(
        "maxCash",
        limits.maxCash(),
        1,
        DecimalGrid.FRACTION,
        (given, value) -> given.toBuilder().maxCash(value).build(),
        value -> "at most " + percent(value) + " left in cash");
    // Selling everything and spending the whole budget trades the most that can be traded.
    double mostTurnover = Math.ceil(2 - CashRemedy.cash(problem) / problem.capital());
    add(
        "maxTurnover",
        limits.maxTurnover(),
        mostTurnover,
        DecimalGrid.FRACTION,
        (given, value) -> given.toBuilder().maxTurnover(value).build(),
        value -> "trades worth at most " + percent(value) + " of capital in all");
    add(
        "minTradeValue",
        limits.minTradeValue(),
        0,
        DecimalGrid.money(problem.capital()),
        (given, value) -> given.toBuilder().minTradeValue(value).build(),
        value -> "trades of at least " + DiagnosisText.money(value) + " each");
  }

  private void addGroup(String group, Limits.Band band) {
    add(
        "groups." + group + ".min",
        band.min(),
        0,
        DecimalGrid.FRACTION,
        (given, value) -> withBand(given, group, old -> new Limits.Band(value, old.max())),
        value -> "at least " + percent(value) + " in " + group);
    add(
        "groups." + group + ".max",
        band.max(),
        1,
        DecimalGrid.FRACTION,
        (given, value) -> withBand(given, group, old -> new Limits.Band(old.min(), value)),
        value -> "at most " + percent(value) + " in " + group);
  }

  private static Limits withBand(Limits limits, String group, UnaryOperator<Limits.Band> change) {
    Map<String, Limits.Band> groups = new LinkedHashMap<>(limits.groups());
    groups.computeIfPresent(group, (name, band) -> change.apply(band));
    return limits.toBuilder().groups(groups).build();
  }

  private void add(
      String field,
      @Nullable Number limit,
      double loosest,
      DecimalGrid scale,
      BiFunction<Limits, Double, Limits> set,
      DoubleFunction<String> words) {
    if (limit == null
        || (loosest == 0 ? limit.doubleValue() == 0 : limit.doubleValue() >= loosest)) {
      return;
    }
    double given = limit.doubleValue();
    RemedyParameter lever =
        new RemedyParameter(
            given,
            scale,
            value ->
                problem.withSubscription(
                    change(problem.subscription(), old -> set.apply(old, value))),
            search -> search.bisect(given, loosest),
            value -> "allow " + eased(words.apply(value)));
    rules.add(
        new RelaxableRule(
            "limits." + field,
            words.apply(given),
            terms -> change(terms, old -> set.apply(old, loosest)),
            lever));
  }

  /** "Allow up to 19 positions" reads as a loosening, where "at most" would not. */
  private static String eased(String limit) {
    return limit.replaceFirst("at most", "up to").replaceFirst("at least", "as little as");
  }

  private void addList(
      String field, String words, List<String> symbols, UnaryOperator<Limits> lift) {
    if (!symbols.isEmpty()) {
      rules.add(
          new RelaxableRule(
              "limits." + field,
              words + DiagnosisText.symbols(symbols),
              terms -> change(terms, lift),
              null));
    }
  }

  private static Subscription change(Subscription terms, UnaryOperator<Limits> change) {
    return terms.toBuilder().limits(change.apply(terms.limits())).build();
  }
}
