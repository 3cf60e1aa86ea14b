package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Finds which rules of an infeasible problem clash, and which single changes would end that. */
public final class InfeasibilityAnalyzer {
  private static final double SHARE_FOR_RETURN = 0.6;
  private static final double SHARE_FOR_CLASH = 0.4;

  private final Problem problem;
  private final SearchBudget allowance;
  private final List<Remedy> remedies = new ArrayList<>();
  private final List<String> advice = new ArrayList<>();

  /** Changes that work, but may be far larger than needed. A program must not take them up. */
  private final List<String> foundSoFar = new ArrayList<>();

  /** The parameters for which some other value was shown to work. */
  private final Set<String> mendable = new HashSet<>();

  private boolean cutShort;

  private InfeasibilityAnalyzer(Problem problem, SearchBudget allowance) {
    this.problem = problem;
    this.allowance = allowance;
  }

  /** Uses what is left of the allowance, and says so where that was not enough. */
  public static Diagnosis diagnose(Problem problem, SearchBudget allowance) {
    InfeasibilityAnalyzer work = new InfeasibilityAnalyzer(problem, allowance);
    Clash clash = problem.capital() > 0 ? work.examineRules() : Clash.NONE;
    work.seek(CashRemedy.PARAMETER, CashRemedy.of(problem), 1);
    String message = Explanation.of(problem, clash, work.advice, work.foundSoFar, work.cutShort);
    return new Diagnosis(message, work.remedies);
  }

  public static boolean wasCutShort(Diagnosis diagnosis) {
    return diagnosis.message().endsWith(Explanation.CUT_SHORT);
  }

  /** Seeks a remedy for each rule that may have one, and gives the rules that clash. */
  private Clash examineRules() {
    Double target = problem.subscription().targetReturn();
    List<RelaxableRule> aim = target == null ? List.of() : List.of(ReturnRule.of(problem, target));
    List<RelaxableRule> caps = CapRule.of(problem);
    List<RelaxableRule> limits = LimitRules.of(problem);
    aim.forEach(rule -> seek(rule, SHARE_FOR_RETURN));

    List<RelaxableRule> clash = new ArrayList<>(aim);
    clash.addAll(caps);
    clash.addAll(limits);
    List<RelaxableRule> needed = keepClashing(clash);

    // A limit outside the clash cannot end it. A cap can, since it also sets the budget.
    List<RelaxableRule> worthTrying = new ArrayList<>(caps);
    limits.stream().filter(clash::contains).forEach(worthTrying::add);
    for (int i = 0; i < worthTrying.size(); i++) {
      seek(worthTrying.get(i), 1.0 / (worthTrying.size() + 1 - i));
    }
    // A remedy loosens only its own rule, which shows that rule is needed. A cap's moves the
    // budget.
    Predicate<RelaxableRule> mended =
        rule -> !caps.contains(rule) && mendable.contains(rule.parameter());
    return new Clash(clash, clash.stream().filter(mended.or(needed::contains)).toList());
  }

  /**
   * Lifts each rule in turn, for good where the rest are still proved infeasible. Returns the rules
   * without which an allocation was found.
   */
  private List<RelaxableRule> keepClashing(List<RelaxableRule> rules) {
    FeasibilityOracle prober = new FeasibilityOracle(allowance, SHARE_FOR_CLASH);
    Subscription terms = problem.subscription();
    List<RelaxableRule> needed = new ArrayList<>();
    for (int i = rules.size() - 1; i >= 0; i--) {
      Subscription without = rules.get(i).lift().apply(terms);
      SearchResult outcome = prober.probe(() -> problem.withSubscription(without));
      if (outcome.isInfeasible()) {
        terms = without;
        rules.remove(i);
      } else if (outcome.best() != null) {
        needed.add(rules.get(i));
      }
    }
    cutShort |= prober.wasCutShort();
    return needed;
  }

  private void seek(RelaxableRule rule, double share) {
    if (rule.lever() != null) {
      seek(rule.parameter(), rule.lever(), share);
      return;
    }
    FeasibilityOracle prober = new FeasibilityOracle(allowance, share);
    Supplier<Problem> without =
        () -> problem.withSubscription(rule.lift().apply(problem.subscription()));
    if (prober.probe(without).best() != null) {
      mendable.add(rule.parameter());
      remedies.add(new Remedy(rule.parameter(), null));
      advice.add("drop the limit that asks for " + rule.words());
    }
    cutShort |= prober.wasCutShort();
  }

  private void seek(String parameter, RemedyParameter lever, double share) {
    FeasibilityOracle prober = new FeasibilityOracle(allowance, share);
    RemedySearch.Found found = RemedySearch.of(lever, prober);
    if (found != null) {
      mendable.add(parameter);
      String words = lever.advice().apply(found.value());
      if (found.settled()) {
        remedies.add(new Remedy(parameter, found.value()));
        advice.add(words);
      } else {
        foundSoFar.add(words);
      }
    }
    cutShort |= prober.wasCutShort();
  }
}
