package io.rebalancer.solver.diagnosis;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Explanation;
import io.rebalancer.model.Explanation.Reason;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Violation;
import io.rebalancer.model.limit.YearlyLimit;
import java.util.ArrayList;
import java.util.List;

/**
 * Says in money why an allocation with an objective trades or holds. It runs on every solve, so it
 * builds its sentence without a formatter.
 */
public final class Explainer {
  private final Portfolio chosen;
  private final Problem problem;
  private final Objective objective;
  private final double required;
  private final MoneyFormat money;
  private final List<String> gains = new ArrayList<>();
  private final List<String> costs = new ArrayList<>();

  private Explainer(Portfolio chosen) {
    this.chosen = chosen;
    problem = chosen.problem();
    objective = requireNonNull(problem.subscription().objective());
    required = objective.minBenefit() * problem.capital();
    money = new MoneyFormat(problem.capital());
  }

  /**
   * Explains a feasible portfolio that is no worse than holding, if holding is feasible.
   *
   * @param binding the portfolio's binding rules
   * @param tradeBound a lower bound on the loss of every feasible portfolio that trades
   * @param floor a lower bound on the same losses without their required benefit
   */
  public static Explanation explain(
      Portfolio chosen, Status status, List<String> binding, double tradeBound, double floor) {
    Explainer explainer = new Explainer(chosen);
    if (chosen.hasTrades()) {
      return explainer.trades();
    }
    double searched = tradeBound - explainer.required;
    return explainer.hold(
        status,
        binding,
        Math.max(0, chosen.objectiveValue() - (searched > floor ? searched : floor)));
  }

  private Explanation hold(Status status, List<String> binding, double maxBenefit) {
    String summary = status == Status.OPTIMAL ? provedHold(maxBenefit) : unprovedHold(maxBenefit);
    for (YearlyLimit limit : YearlyLimit.ALL) {
      if (binding.contains(limit.path())) {
        summary +=
            " Little or none of the yearly budget for "
                + DiagnosisText.subject(limit)
                + " is left.";
      }
    }
    return new Explanation(
        Reason.NOT_WORTHWHILE, summary, List.of(), 0, 0, 0, 0, required, maxBenefit);
  }

  private String provedHold(double maxBenefit) {
    if (money.isZero(maxBenefit)) {
      return "Hold: no trades within the rules gain anything after costs.";
    }
    double excess = maxBenefit - required;
    if (excess < 0 && !money.isZero(excess / 2)) {
      return "Hold: trades within the rules gain at most "
          + money.roundedUp(maxBenefit)
          + " after costs, against the "
          + money.of(required)
          + " required.";
    }
    // A search stops once it has proved this much, to within its gap.
    return "Hold: no trades within the rules gain more than the "
        + money.of(required)
        + " required after costs"
        + (excess < 0 || money.isZero(excess)
            ? "."
            : ", to within " + money.roundedUp(excess) + ".");
  }

  private String unprovedHold(double maxBenefit) {
    return "Hold for now: the search stopped before it found trades that gain the "
        + money.of(required)
        + " required after costs, and proved only that none gain more than "
        + money.roundedUp(maxBenefit)
        + ".";
  }

  private Explanation trades() {
    Portfolio held = Portfolio.held(problem);
    double riskGain = addRisk(held);
    double returnGain = addReturn(held);
    double feeCost = -add(-chosen.fees(), objective.feeWeight(), "fees");
    double taxCost = -add(-chosen.taxes(), objective.taxWeight(), "taxes") - addGainsTax();
    double benefit = riskGain + returnGain - feeCost - taxCost;

    List<Violation> broken = held.violations();
    List<String> forcedBy = new ArrayList<>();
    for (Violation violation : broken) {
      if (!forcedBy.contains(violation.rule())) {
        forcedBy.add(violation.rule());
      }
    }
    String summary =
        broken.isEmpty()
            ? "Trading pays: "
                + balance(benefit)
                + ", against the "
                + money.of(required)
                + " required."
            : "Trading is needed to "
                + ForcingRules.purpose(problem, broken, money)
                + ": "
                + balance(benefit)
                + ".";
    Reason reason = broken.isEmpty() ? Reason.WORTHWHILE : Reason.FORCED;
    return new Explanation(
        reason, summary, forcedBy, riskGain, returnGain, feeCost, taxCost, required, null);
  }

  private double addRisk(Portfolio held) {
    double gain =
        objective.riskAversion() * (held.variance() - chosen.variance()) / problem.capital();
    if (problem.subscription().benchmark().isEmpty()) {
      return add(gain, 1, gain > 0 ? "lower risk" : "added risk");
    }
    return add(gain, 1, gain > 0 ? "closer tracking" : "looser tracking");
  }

  private double addReturn(Portfolio held) {
    double weight = problem.subscription().returnWeight();
    if (weight == 0) {
      return 0; // The market may have no expected returns.
    }
    double gain = (chosen.expectedReturn() - held.expectedReturn()) * problem.capital();
    return add(gain, weight, "expected return");
  }

  private double addGainsTax() {
    double credit = -chosen.gainsTax();
    return add(
        credit, objective.taxWeight(), credit > 0 ? "tax credit for losses" : "tax on gains");
  }

  /** Lists an amount as a gain or, if it is negative, as a cost. Returns it times its weight. */
  private double add(double amount, double weight, String name) {
    double weighted = weight * amount;
    if (!money.isZero(amount) || !money.isZero(weighted)) {
      String term = money.of(Math.abs(weighted)) + " in " + name;
      if (weight != 1) {
        String factor =
            weight == (long) weight ? Long.toString((long) weight) : Double.toString(weight);
        term += " (" + money.of(Math.abs(amount)) + " at a weight of " + factor + ")";
      }
      (amount > 0 ? gains : costs).add(term);
    }
    return weighted;
  }

  private String balance(double benefit) {
    String gained =
        gains.isEmpty() ? "it gains nothing" : "it gains " + DiagnosisText.series(gains);
    if (costs.isEmpty()) {
      return gained + " at no cost";
    }
    String paid = "costs " + DiagnosisText.series(costs);
    String net =
        (benefit < 0 ? ", a net cost of " : ", a net gain of ") + money.of(Math.abs(benefit));
    return gains.isEmpty() ? "it " + paid : gained + ", and " + paid + net;
  }
}
