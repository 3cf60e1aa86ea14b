package io.rebalancer.solver.cuttingplane;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.solver.search.Precision;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The method of Andramonov and Corazza (1994), for an objective and costs of your own. Every rule
 * of the problem holds as well. Instances are immutable.
 *
 * <p>By default it minimises what the subscription asks for: the loss of its {@link Objective}, or
 * else the variance. A cost of your own binds in both cases, and rules out holding too if the
 * holdings exceed it. A function of your own takes the place of the variance. It is refused for a
 * subscription with an {@link Objective}, whose weights it would leave without effect.
 */
public final class CuttingPlane {
  /**
   * What a solve found.
   *
   * @param portfolio null where the status is {@code INFEASIBLE} or {@code UNKNOWN}
   * @param value the objective at the portfolio, or infinity
   * @param lowerBound on the objective. One that is only pseudoconvex has none until the proof.
   */
  public record Result(
      Status status, @Nullable Portfolio portfolio, double value, double lowerBound, long nodes) {}

  /** The model's tolerance, less a margin for rounding. */
  private static final double USABLE_TOLERANCE = 0.9999 * Problem.TOLERANCE;

  /** Two searches, with the tolerance and without, must fit in one gap. */
  private static final double SHARE_OF_GAP = 0.45;

  private final @Nullable SmoothFunction objective;
  private final List<UserCost> costs;
  private final @Nullable Consumer<String> lines;

  /** Minimises the subscription's loss or variance. */
  public CuttingPlane() {
    this(null, List.of(), null);
  }

  private CuttingPlane(
      @Nullable SmoothFunction objective, List<UserCost> costs, @Nullable Consumer<String> lines) {
    this.objective = objective;
    this.costs = costs;
    this.lines = lines;
  }

  /** Minimises this in place of the variance, for subscriptions that have no {@link Objective}. */
  public CuttingPlane minimising(SmoothFunction function) {
    return new CuttingPlane(function, costs, lines);
  }

  /** Adds the rule cost ≤ cap, which holds to 1e-9 of the cap. */
  public CuttingPlane withCost(SmoothFunction cost, double cap) {
    if (!Double.isFinite(cap)) {
      throw new InvalidInputException("cap", "is " + cap + ", but must be a finite number");
    }
    List<UserCost> all = new ArrayList<>(costs);
    all.add(new UserCost("costs[" + costs.size() + "]", cost, cap));
    return new CuttingPlane(objective, all, lines);
  }

  /** Reports each iterate, cut and branch, as a line of text. */
  public CuttingPlane tracing(Consumer<String> trace) {
    return new CuttingPlane(objective, costs, trace);
  }

  /**
   * Solves within the subscription's gap and limits, or within 10 seconds where it gives no time.
   */
  public Result solve(Problem problem) {
    SolverSettings settings = problem.subscription().solver();
    SearchBudget searchBudget =
        new SearchBudget(
            requireNonNullElse(settings.timeLimitMs(), SearchBudget.DEFAULT_MILLIS),
            requireNonNullElse(settings.nodeLimit(), Long.MAX_VALUE));
    return solve(problem, searchBudget);
  }

  Result solve(Problem problem, SearchBudget searchBudget) {
    if (objective != null && problem.subscription().objective() != null) {
      throw new InvalidInputException(
          "objective",
          "is in the subscription, but must be left out to minimise a function of your own");
    }
    if (problem.capital() <= 0) {
      return withoutPortfolio(Double.POSITIVE_INFINITY, searchBudget);
    }
    if (Precision.obstacle(problem) != null) {
      return withoutPortfolio(Double.NEGATIVE_INFINITY, searchBudget);
    }
    TradeSpace space = new TradeSpace(problem, USABLE_TOLERANCE);
    Trace trace = new Trace(space, lines);
    Result result = search(space, space.isDiscrete() ? 1 : SHARE_OF_GAP, searchBudget, trace);
    boolean ranToEnd =
        result.status == Status.OPTIMAL
            || (result.status == Status.FEASIBLE && !searchBudget.isSpent());
    if (ranToEnd && !space.isDiscrete()) {
      result = withoutTolerance(problem, result, searchBudget);
    }
    trace.note(
        switch (result.status) {
          case OPTIMAL ->
              "stop: the system has no better point, so "
                  + Trace.number(result.value)
                  + " is optimal";
          case INFEASIBLE -> "stop: the system is empty, so no allocation is feasible";
          default ->
              "stop: no proof within the limits; the bound is " + Trace.number(result.lowerBound);
        });
    return result;
  }

  /**
   * The proof has to cover the model's tolerance, and divisible assets then use all of it. So this
   * searches again for an allocation that satisfies the rules exactly, and prefers it if the first
   * proof covers it too. That allocation also completes a proof whose own best point was a rounding
   * error beyond the tolerance.
   */
  private Result withoutTolerance(Problem problem, Result first, SearchBudget searchBudget) {
    TradeSpace space = new TradeSpace(problem, 0);
    Result exact = search(space, SHARE_OF_GAP, searchBudget, new Trace(space, null));
    double least = Math.min(first.value, exact.value);
    double gap =
        space.hasObjective()
            ? 0.999 * SearchResult.allowedGap(problem, least)
            : problem.subscription().solver().relativeGap() * Math.abs(least);
    double covered = Math.max(first.value, first.lowerBound + gap);
    Result kept = exact.value <= covered ? exact : first;
    return new Result(
        kept.value <= first.lowerBound + gap ? Status.OPTIMAL : first.status,
        kept.portfolio,
        kept.value,
        Math.min(kept.value, first.lowerBound),
        searchBudget.nodes());
  }

  private Result search(
      TradeSpace space, double shareOfGap, SearchBudget searchBudget, Trace trace) {
    if (space.isEmpty()) {
      return withoutPortfolio(Double.POSITIVE_INFINITY, searchBudget);
    }
    ObjectiveOracle oracle = oracle(space, searchBudget);
    for (UserCost cost : costs) {
      UserFunction.checkSupported(cost.name(), space, cost.function());
    }
    StageOne first = new StageOne(space, searchBudget, trace);
    double[] start = first.start();
    if (start == null) {
      double unknown = oracle.bound(oracle.floor(), space.box(), Double.POSITIVE_INFINITY);
      return withoutPortfolio(
          first.isInfeasible() ? Double.POSITIVE_INFINITY : unknown, searchBudget);
    }
    trace.note("stage 2: gradient cuts");
    StageTwo second = new StageTwo(space, oracle, costs, shareOfGap, start, searchBudget, trace);
    second.run();
    double bound = second.lowerBound();
    if (second.best() == null) {
      return withoutPortfolio(bound, searchBudget);
    }
    Status status = bound >= second.cutoff() ? Status.OPTIMAL : Status.FEASIBLE;
    return new Result(status, second.best(), second.bestValue(), bound, searchBudget.nodes());
  }

  private ObjectiveOracle oracle(TradeSpace space, SearchBudget searchBudget) {
    if (objective == null) {
      ActiveRisk risk = new ActiveRisk(space, searchBudget);
      Objective loss = space.problem.subscription().objective();
      return loss == null
          ? new VarianceObjective(space, risk)
          : new LossObjective(space, risk, loss);
    }
    UserFunction.checkSupported("objective", space, objective);
    return new UserFunction("objective", space, objective);
  }

  private static Result withoutPortfolio(double bound, SearchBudget searchBudget) {
    Status status = bound == Double.POSITIVE_INFINITY ? Status.INFEASIBLE : Status.UNKNOWN;
    return new Result(status, null, Double.POSITIVE_INFINITY, bound, searchBudget.nodes());
  }
}
