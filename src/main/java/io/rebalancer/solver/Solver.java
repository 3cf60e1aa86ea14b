package io.rebalancer.solver;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Explanation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.Violation;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.solver.branch.AutoSearch;
import io.rebalancer.solver.cuttingplane.CuttingPlaneSearch;
import io.rebalancer.solver.diagnosis.BindingRules;
import io.rebalancer.solver.diagnosis.Explainer;
import io.rebalancer.solver.diagnosis.InfeasibilityAnalyzer;
import io.rebalancer.solver.search.Precision;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Solves problems. It is immutable, and any number of threads may share one. */
public final class Solver {
  private static final Diagnosis UNEXPLAINED = new Diagnosis("No allocation meets the rules.");
  private static final Diagnosis UNDECIDED =
      new Diagnosis(
          "The search reached its time or node limit before it found an allocation, or a proof"
              + " that there is none.");

  private final boolean diagnoses;
  private final @Nullable Consumer<String> trace;

  public Solver() {
    this(true, null);
  }

  private Solver(boolean diagnoses, @Nullable Consumer<String> trace) {
    this.diagnoses = diagnoses;
    this.trace = trace;
  }

  /**
   * A solver that answers {@code INFEASIBLE} without the many solves that find causes and remedies.
   */
  public Solver withoutDiagnosis() {
    return new Solver(false, trace);
  }

  /** A solver that reports each iterate and cut of {@code CUTTING_PLANE}, as a line of text. */
  public Solver tracing(Consumer<String> lines) {
    return new Solver(diagnoses, lines);
  }

  /** Solves within the subscription's limits, or within 10 seconds where it gives no time. */
  public Allocation solve(Problem problem) {
    return solve(problem, defaultEffort(problem));
  }

  /**
   * Solves within both the effort and the subscription's limits. A diagnosis counts towards them.
   */
  public Allocation solve(Problem problem, Effort effort) {
    return answer(problem, budget(problem, effort));
  }

  /** As {@link #solve(Problem)}, from the account's warm start, which this call updates. */
  public Allocation solve(Problem problem, WarmStart warmStart) {
    return solve(problem, defaultEffort(problem), warmStart);
  }

  /** As {@link #solve(Problem, Effort)}, from the account's warm start, which this call updates. */
  public Allocation solve(Problem problem, Effort effort, WarmStart warmStart) {
    Problem warm = warmStart.withLastOptimum(problem);
    warmStart.load(warm);
    SearchBudget searchBudget = budget(problem, effort);
    SearchResult proved = warmStart.prove(warm, searchBudget);
    Allocation answer =
        proved != null && proved.best() != null
            ? checked(proved.best(), proved.lowerBound(), searchBudget)
            : answer(warm, searchBudget);
    warmStart.remember(problem, answer);
    return answer;
  }

  private static Effort defaultEffort(Problem problem) {
    boolean timed = problem.subscription().solver().timeLimitMs() != null;
    return timed ? Effort.UNLIMITED : Effort.ofMillis(SearchBudget.DEFAULT_MILLIS);
  }

  private static SearchBudget budget(Problem problem, Effort effort) {
    SolverSettings settings = problem.subscription().solver();
    return new SearchBudget(
        Math.min(effort.millis(), requireNonNullElse(settings.timeLimitMs(), effort.millis())),
        Math.min(effort.nodes(), requireNonNullElse(settings.nodeLimit(), effort.nodes())));
  }

  private Allocation answer(Problem problem, SearchBudget searchBudget) {
    String obstacle = Precision.obstacle(problem);
    if (obstacle != null) {
      SolverReport report = report(problem, TrivialBound.of(problem), null, searchBudget);
      return unsolved(problem, Status.UNKNOWN, report, new Diagnosis(obstacle));
    }
    SearchResult result =
        problem.capital() > 0 ? search(problem, searchBudget) : SearchResult.INFEASIBLE;
    Portfolio best = betterOfHolding(problem, result.best());
    if (best != null) {
      return checked(best, result.lowerBound(), searchBudget);
    }
    if (!result.isInfeasible()) {
      SolverReport report =
          report(
              problem, Math.max(TrivialBound.of(problem), result.lowerBound()), null, searchBudget);
      return unsolved(problem, Status.UNKNOWN, report, UNDECIDED);
    }
    Diagnosis diagnosis =
        diagnoses ? InfeasibilityAnalyzer.diagnose(problem, searchBudget) : UNEXPLAINED;
    SolverReport report = report(problem, 0, null, searchBudget);
    return unsolved(problem, Status.INFEASIBLE, report, diagnosis);
  }

  private static Allocation unsolved(
      Problem problem, Status status, SolverReport report, Diagnosis diagnosis) {
    return Allocation.empty(problem.subscription(), status, problem.capital(), report, diagnosis)
        .stamped(null, problem.warnings());
  }

  /** Whether more effort could improve an answer that a solver gave, or the remedies in it. */
  public static boolean isCutShort(Allocation answer) {
    return switch (answer.status()) {
      case FEASIBLE, UNKNOWN -> true;
      case INFEASIBLE ->
          answer.diagnosis() != null && InfeasibilityAnalyzer.wasCutShort(answer.diagnosis());
      default -> false;
    };
  }

  private SearchResult search(Problem problem, SearchBudget searchBudget) {
    SolverSettings settings = problem.subscription().solver();
    return switch (settings.method()) {
      case AUTO -> AutoSearch.solve(problem, settings.relativeGap(), searchBudget);
      case CUTTING_PLANE -> CuttingPlaneSearch.solve(problem, searchBudget, trace);
    };
  }

  /** With an objective, holding wins if it keeps the rules and no trade has a lower loss. */
  private static @Nullable Portfolio betterOfHolding(Problem problem, @Nullable Portfolio found) {
    if (problem.subscription().objective() == null
        || problem.capital() <= 0
        || (found != null && !found.hasTrades())) {
      return found;
    }
    Portfolio held = Portfolio.held(problem);
    boolean wins =
        (found == null || held.objectiveValue() <= found.objectiveValue())
            && held.violations().isEmpty();
    return wins ? held : found;
  }

  /**
   * Takes feasibility and the objective value from the model's own formulas, and only the bound
   * from the search.
   */
  private static Allocation checked(Portfolio best, double lowerBound, SearchBudget searchBudget) {
    List<Violation> broken = best.violations();
    if (!broken.isEmpty()) {
      throw new IllegalStateException("The search gave an allocation that breaks " + broken);
    }
    Problem problem = best.problem();
    boolean hasObjective = problem.subscription().objective() != null;
    double value = best.objectiveValue();
    double floor = TrivialBound.of(problem);
    double searchBound = lowerBound > floor ? lowerBound : floor;
    double bound = Math.min(value, searchBound);
    Status status =
        value - bound <= SearchResult.allowedGap(problem, value) ? Status.OPTIMAL : Status.FEASIBLE;
    double gap =
        hasObjective
            ? (value - bound) / problem.capital()
            : value > 0 ? (value - bound) / value : 0;
    List<String> binding = BindingRules.of(best);
    Explanation explanation =
        hasObjective ? Explainer.explain(best, status, binding, lowerBound, floor) : null;
    List<ToleratedBreach> tolerated = new AppliedLimits(problem).toleratedBreaches();
    return Allocation.of(best, status, binding, report(problem, bound, gap, searchBudget), null)
        .explained(explanation, tolerated);
  }

  private static SolverReport report(
      Problem problem, double bound, @Nullable Double gap, SearchBudget searchBudget) {
    return new SolverReport(
        problem.subscription().solver().method(),
        bound,
        gap,
        problem.previous() != null,
        searchBudget.nodes(),
        searchBudget.millis());
  }
}
