package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.limit.Budget;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Diagnoses an infeasible problem: finds the rules that conflict, and the remedies, which are
 * single changes that make it feasible.
 */
public final class InfeasibilityAnalyzer {
  private static final double SHARE_FOR_RETURN = 0.6;
  private static final double SHARE_FOR_CONFLICT = 0.4;

  private static final double SHARE_FOR_TOLERANCE = 0.3;
  private static final double SHARE_FOR_WAIT = 0.4;

  private final Problem problem;
  private final SearchBudget searchBudget;
  private final List<Remedy> remedies = new ArrayList<>();
  private final List<String> advice = new ArrayList<>();

  /**
   * Changes that work but may be far larger than needed. They go in the message only, so that no
   * program applies them as remedies.
   */
  private final List<String> foundSoFar = new ArrayList<>();

  /** The parameters for which some other value was shown to work. */
  private final Set<String> fixableParameters = new HashSet<>();

  private boolean cutShort;

  private InfeasibilityAnalyzer(Problem problem, SearchBudget searchBudget) {
    this.problem = problem;
    this.searchBudget = searchBudget;
  }

  /** Diagnoses within what is left of the search budget. The message says if that ran out. */
  public static Diagnosis diagnose(Problem problem, SearchBudget searchBudget) {
    InfeasibilityAnalyzer analyzer = new InfeasibilityAnalyzer(problem, searchBudget);
    Conflict conflict = problem.capital() > 0 ? analyzer.analyzeRules() : Conflict.NONE;
    if (Budget.reserve(problem) > 0) {
      analyzer.findRemedy(CashRemedy.RESERVE_PARAMETER, CashRemedy.ofReserve(problem), 0.5);
    }
    analyzer.findRemedy(CashRemedy.PARAMETER, CashRemedy.of(problem), 1);
    String message =
        InfeasibilityMessage.of(
            problem, conflict, analyzer.advice, analyzer.foundSoFar, analyzer.cutShort);
    return new Diagnosis(message, analyzer.remedies);
  }

  /** Returns true if a time or node limit stopped the diagnosis, so more effort may improve it. */
  public static boolean wasCutShort(Diagnosis diagnosis) {
    return InfeasibilityMessage.saysCutShort(diagnosis.message());
  }

  /** Searches for a remedy for each rule that may have one, and returns the conflict. */
  private Conflict analyzeRules() {
    Double target = problem.subscription().targetReturn();
    List<RelaxableRule> returnRules =
        target == null ? List.of() : List.of(TargetReturnRule.of(problem, target));
    List<RelaxableRule> caps = CapRule.of(problem);
    List<RelaxableRule> limits = LimitRules.of(problem);
    List<RelaxableRule> washGuard = WashSaleRule.of(problem);
    returnRules.forEach(rule -> findRemedy(rule, SHARE_FOR_RETURN));

    List<RelaxableRule> conflict = new ArrayList<>(returnRules);
    conflict.addAll(caps);
    conflict.addAll(limits);
    conflict.addAll(washGuard);
    // Lifting a barred side also ends its exemptions from other limits, so it may tighten the
    // problem.
    // The filter then tries those rules last, which judges all others with the exemptions in force.
    boolean exempts = new AppliedLimits(problem).exemptsAnyPosition();
    Predicate<RelaxableRule> mayExempt = rule -> exempts && rule.remedyParameter() == null;
    List<RelaxableRule> order = new ArrayList<>(conflict);
    Collections.reverse(order);
    order.sort(Comparator.comparing(mayExempt::test));
    List<RelaxableRule> necessary = applyDeletionFilter(order, conflict);

    // Changing a limit outside the conflict cannot help, unless it may exempt. A cap can too, if it
    // sets the budget.
    boolean capsSetBudget = problem.subscription().objective() == null;
    List<RelaxableRule> candidates = new ArrayList<>();
    caps.stream().filter(cap -> capsSetBudget || conflict.contains(cap)).forEach(candidates::add);
    limits.stream().filter(mayExempt.or(conflict::contains)).forEach(candidates::add);
    for (int i = 0; i < candidates.size(); i++) {
      findRemedy(candidates.get(i), 1.0 / (candidates.size() + 1 - i));
    }
    if (washGuard.stream().anyMatch(mayExempt.or(conflict::contains))) {
      findWait();
    }
    for (ToleranceRemedy tolerance : ToleranceRemedy.candidates(problem)) {
      findRemedy(tolerance.parameter(), tolerance.of(problem), SHARE_FOR_TOLERANCE);
    }

    // A remedy loosens only its own rule, so it proves that rule necessary. That does not hold for
    // a cap whose remedy also moves the budget.
    Predicate<RelaxableRule> hasFix =
        rule ->
            !(capsSetBudget && caps.contains(rule)) && fixableParameters.contains(rule.parameter());
    return new Conflict(
        conflict, conflict.stream().filter(hasFix.or(necessary::contains)).toList());
  }

  /**
   * The deletion filter: relaxes each rule in order, and removes it from the conflict if the rest
   * are still proved infeasible. Returns the necessary rules, without which an allocation was
   * found.
   */
  private List<RelaxableRule> applyDeletionFilter(
      List<RelaxableRule> order, List<RelaxableRule> conflict) {
    FeasibilityOracle oracle = new FeasibilityOracle(searchBudget, SHARE_FOR_CONFLICT);
    Subscription subscription = problem.subscription();
    List<RelaxableRule> necessary = new ArrayList<>();
    for (RelaxableRule rule : order) {
      Subscription without = rule.relax().apply(subscription);
      SearchResult result = oracle.probe(() -> problem.withSubscription(without));
      if (result.isInfeasible()) {
        subscription = without;
        conflict.remove(rule);
      } else if (result.best() != null) {
        necessary.add(rule);
      }
    }
    cutShort |= oracle.wasCutShort();
    return necessary;
  }

  /** Waiting changes no parameter, so it is in the message and not among the remedies. */
  private void findWait() {
    FeasibilityOracle oracle = new FeasibilityOracle(searchBudget, SHARE_FOR_WAIT);
    String wait = WashSaleRule.shortestWait(problem, oracle);
    if (wait != null) {
      (oracle.wasCutShort() ? foundSoFar : advice).add(wait);
    }
    cutShort |= oracle.wasCutShort();
  }

  private void findRemedy(RelaxableRule rule, double share) {
    if (rule.remedyParameter() != null) {
      findRemedy(rule.parameter(), rule.remedyParameter(), share);
      return;
    }
    FeasibilityOracle oracle = new FeasibilityOracle(searchBudget, share);
    Supplier<Problem> without =
        () -> problem.withSubscription(rule.relax().apply(problem.subscription()));
    if (oracle.probe(without).best() != null) {
      fixableParameters.add(rule.parameter());
      remedies.add(new Remedy(rule.parameter(), null));
      advice.add("drop the limit that asks for " + rule.description());
    }
    cutShort |= oracle.wasCutShort();
  }

  private void findRemedy(String parameter, RemedyParameter remedyParameter, double share) {
    FeasibilityOracle oracle = new FeasibilityOracle(searchBudget, share);
    RemedySearch.FeasibleValue found = RemedySearch.of(remedyParameter, oracle);
    if (found != null) {
      fixableParameters.add(parameter);
      String change = remedyParameter.advice().apply(found.value());
      if (found.nearlyMinimal()) {
        remedies.add(new Remedy(parameter, found.value()));
        advice.add(change);
      } else {
        foundSoFar.add(change);
      }
    }
    cutShort |= oracle.wasCutShort();
  }
}
