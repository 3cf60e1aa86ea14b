package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Problem;
import io.rebalancer.model.limit.Budget;
import io.rebalancer.model.limit.NumericLimit;
import java.util.List;
import java.util.StringJoiner;

/** Writes the message of a diagnosis, in words that an adviser could pass on to a client. */
final class InfeasibilityMessage {
  /**
   * The last sentence of a diagnosis that a time or node limit stopped. It is part of the stored
   * format, so never reword it. A {@code Diagnosis} holds only a message and remedies, in the Java
   * API and in JSON, so nothing else records this fact in an allocation that is read back.
   */
  private static final String CUT_SHORT =
      "The search for remedies reached its limit, so there may be others, or nearer ones.";

  private InfeasibilityMessage() {}

  static boolean saysCutShort(String message) {
    return message.endsWith(CUT_SHORT);
  }

  static String of(
      Problem problem,
      Conflict conflict,
      List<String> advice,
      List<String> foundSoFar,
      boolean cutShort) {
    StringJoiner text = new StringJoiner(" ");
    if (problem.capital() > 0) {
      addCause(text, problem, conflict, cutShort);
    } else {
      double reserve = Budget.reserve(problem);
      text.add(
          "There is no capital to invest: cash and holdings come to "
              + DiagnosisText.money(CashRemedy.cash(problem) + CashRemedy.holdings(problem))
              + (reserve > 0 ? ", and the reserve is " + DiagnosisText.money(reserve) + "." : "."));
    }
    if (!advice.isEmpty()) {
      text.add(
          (advice.size() == 1 ? "This change" : "Any one of these changes")
              + " would make an allocation possible:");
      text.add(DiagnosisText.clauses(advice, "or") + ".");
    } else if (!cutShort) {
      text.add("No single change was found that would make one possible.");
    }
    if (!foundSoFar.isEmpty()) {
      text.add("Found so far, though a much smaller change may do:");
      text.add(DiagnosisText.clauses(foundSoFar, "or") + ".");
    }
    if (cutShort) {
      text.add(CUT_SHORT);
    }
    return text.toString();
  }

  private static void addCause(
      StringJoiner text, Problem problem, Conflict conflict, boolean cutShort) {
    addShortfall(text, problem);
    boolean inLots = problem.market().assets().stream().noneMatch(Asset::divisible);
    String budget = "the budget of " + DiagnosisText.money(problem.budget());
    boolean paysCharges = Budget.paysCharges(problem);
    String subject =
        "No allocation"
            + (inLots ? " in whole lots" : "")
            + " within "
            + budget
            + (paysCharges ? ", which also pays its fees and taxes," : "");
    if (cutShort && !conflict.isIrreducible()) {
      text.add(subject + " meets all the rules.");
      text.add(
          conflict.necessary().isEmpty()
              ? "Which of them clash is not yet known."
              : "The clash involves "
                  + DiagnosisText.clauses(describe(conflict.necessary()), "and")
                  + ". Whether it involves other rules is not yet known.");
    } else {
      List<String> rules = describe(conflict.rules());
      text.add(
          switch (rules.size()) {
            case 0 ->
                paysCharges
                    ? "No sales raise that much after their fees and taxes."
                    : "The shares that cannot be sold are worth more than " + budget + ".";
            case 1 -> subject + " has " + rules.get(0) + ".";
            default ->
                subject
                    + " meets these rules together: "
                    + DiagnosisText.clauses(rules, "and")
                    + ".";
          });
    }
    if (paysCharges
        && conflict.rules().stream()
            .anyMatch(rule -> rule.parameter().equals(NumericLimit.MAX_CASH.path()))) {
      text.add("The money that pays the fees and taxes counts as cash for maxCash.");
    }
    double cheapest = CashRemedy.cheapestLot(problem);
    if (inLots && cheapest > problem.budget() && Double.isFinite(cheapest)) {
      text.add("The cheapest lot costs " + DiagnosisText.money(cheapest) + ".");
    }
    if (!problem.frozen().isEmpty()) {
      String frozen = DiagnosisText.symbols(problem.frozen().stream().sorted().toList());
      text.add("Until prices can be trusted again, there is no trade in " + frozen + ".");
    }
  }

  private static void addShortfall(StringJoiner text, Problem problem) {
    double cash = CashRemedy.cash(problem);
    double reserve = Budget.reserve(problem);
    if (reserve > 0 && cash < reserve) {
      text.add(
          "The cash is %s short of the reserve of %s, which sales must cover."
              .formatted(DiagnosisText.money(reserve - cash), DiagnosisText.money(reserve)));
    } else if (cash < 0) {
      text.add(
          "The cash is overdrawn by " + DiagnosisText.money(-cash) + ", which sales must cover.");
    }
  }

  private static List<String> describe(List<RelaxableRule> rules) {
    return rules.stream().map(rule -> rule.description() + " (" + rule.parameter() + ")").toList();
  }
}
