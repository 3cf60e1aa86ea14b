package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Problem;
import io.rebalancer.model.Violation;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.Budget;
import java.util.ArrayList;
import java.util.List;

/** Puts the rules that holding would break into words, as the purpose of the trades. */
final class ForcingRules {
  private final Problem problem;
  private final MoneyFormat money;
  private final List<String> purposes = new ArrayList<>();
  private final List<String> excluded = new ArrayList<>();
  private final List<String> overweight = new ArrayList<>();
  private final List<String> underweight = new ArrayList<>();
  private final List<String> tooSmall = new ArrayList<>();

  private ForcingRules(Problem problem, MoneyFormat money) {
    this.problem = problem;
    this.money = money;
  }

  /** A verb phrase, such as "raise 500.00 for the reserve and sell the excluded ACME". */
  static String purpose(Problem problem, List<Violation> broken, MoneyFormat money) {
    ForcingRules rules = new ForcingRules(problem, money);
    broken.forEach(rules::add);
    rules.addNames("sell the excluded ", rules.excluded, "", "");
    rules.addNames("cut ", rules.overweight, " to its maximum weight", " to their maximum weights");
    rules.addNames(
        "raise ", rules.underweight, " to its minimum weight", " to their minimum weights");
    rules.addNames(
        "sell ",
        rules.tooSmall,
        " or raise it to the minimum weight",
        " or raise them to the minimum weight");
    return String.join(", and to ", rules.purposes);
  }

  private void add(Violation violation) {
    String rule = violation.rule();
    switch (rule) {
      case "budget" -> addShortfall(violation.excess());
      case "targetReturn" -> purposes.add("reach the target return");
      case "limits.minCash" -> purposes.add("raise the cash to its minimum");
      case "limits.maxCash" ->
          purposes.add("invest the " + money.of(violation.excess()) + " of cash above its maximum");
      case "limits.maxPositions" ->
          purposes.add(
              "close " + DiagnosisText.positions((long) violation.excess()) + " over the limit");
      case "limits.exclude" -> excluded.add(name(violation));
      case "limits.maxWeight" -> overweight.add(name(violation));
      case "limits.minWeight" -> tooSmall.add(name(violation));
      default -> {
        if (rule.endsWith(".min") || rule.endsWith(".max")) {
          (rule.endsWith(".min") ? underweight : overweight).add(name(violation));
        } else {
          purposes.add("keep " + rule);
        }
      }
    }
  }

  /** With an objective, holding breaks the budget only if the cash is below the reserve. */
  private void addShortfall(double shortfall) {
    double overdraft = Math.max(0, -CashRemedy.cash(problem));
    if (overdraft > 0) {
      purposes.add("cover an overdraft of " + money.of(overdraft));
    }
    if (Budget.reserve(problem) > 0) {
      purposes.add("raise " + money.of(shortfall - overdraft) + " for the reserve");
    }
  }

  /** The asset of a violation, or else its group. */
  private static String name(Violation violation) {
    String symbol = violation.symbol();
    return symbol != null ? symbol : "the group " + BandLimit.GROUPS.nameIn(violation.rule());
  }

  private void addNames(String verb, List<String> names, String afterOne, String afterMany) {
    if (!names.isEmpty()) {
      purposes.add(
          verb
              + DiagnosisText.series(DiagnosisText.shortened(names))
              + (names.size() == 1 ? afterOne : afterMany));
    }
  }
}
