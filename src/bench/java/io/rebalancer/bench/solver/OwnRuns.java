package io.rebalancer.bench.solver;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Times this project's solver, from outside the call. */
final class OwnRuns {
  private static final int MAX_REPEATS = 21;
  private static final double REPEAT_FOR_MILLIS = 300;
  private static final double WARM_UP_SOLVE_MILLIS = 10;

  record Timed(Allocation answer, double millis) {}

  /**
   * Median times along a path of prices: cold, warm from the previous answer, and warm from the
   * optimum itself. No warm start can be better than the last, which leaves only the proof.
   */
  record Ticks(double coldMillis, double warmMillis, double fromOptimumMillis, boolean agree) {}

  private final Solver solver = new Solver().withoutDiagnosis();
  private final Effort effort;

  OwnRuns(double millis) {
    effort = Effort.ofMillis(millis);
  }

  /** Gives the JIT compiler time to finish. */
  void warmUp(List<Problem> problems, double seconds) {
    Effort brief = Effort.ofMillis(WARM_UP_SOLVE_MILLIS);
    long end = System.nanoTime() + (long) (seconds * 1e9);
    for (int i = 0; System.nanoTime() < end; i++) {
      Problem problem = problems.get(i % problems.size());
      Allocation first = solver.solve(unseen(problem), brief);
      Problem next = PricePath.of(problem, List.of(), 1).get(1);
      solver.solve(next.withPrevious(first.shares()), brief);
    }
  }

  /** The median run. Each has a market of its own, so that nothing carries over. */
  Timed cold(Problem problem) {
    List<Timed> runs = new ArrayList<>();
    for (double spent = 0; runs.size() < MAX_REPEATS && spent < REPEAT_FOR_MILLIS; ) {
      runs.add(time(unseen(problem)));
      spent += runs.get(runs.size() - 1).millis;
    }
    return median(runs);
  }

  /**
   * Follows the whole path once for each kind of start, since a second solve of the same problem in
   * a row would find the processor's caches warm. Stops early once the warm solves have together
   * taken as long as one solve may.
   */
  Ticks along(List<Problem> path) {
    List<Timed> warm = new ArrayList<>();
    Allocation previous = time(path.get(0)).answer;
    for (double spent = 0; warm.size() < path.size() - 1 && spent < effort.millis(); ) {
      Timed run = time(path.get(warm.size() + 1).withPrevious(previous.shares()));
      warm.add(run);
      spent += run.millis;
      previous = run.answer;
    }
    List<Timed> cold = new ArrayList<>();
    boolean agree = true;
    for (Timed after : warm) {
      Problem problem = path.get(cold.size() + 1);
      Timed fresh = time(unseen(problem));
      cold.add(fresh);
      agree &=
          allows(problem, fresh.answer, after.answer)
              && allows(problem, after.answer, fresh.answer);
    }
    List<Timed> fromOptimum = new ArrayList<>();
    for (Timed found : warm) {
      fromOptimum.add(time(path.get(fromOptimum.size() + 1).withPrevious(found.answer.shares())));
    }
    return new Ticks(median(cold).millis, median(warm).millis, median(fromOptimum).millis, agree);
  }

  private static Timed median(List<Timed> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(Timed::millis))
        .toList()
        .get(runs.size() / 2);
  }

  private static boolean allows(Problem problem, Allocation proof, Allocation other) {
    return !other.status().isSolved() || Comparison.allows(problem, proof, Answers.value(other));
  }

  private Timed time(Problem problem) {
    long start = System.nanoTime();
    Allocation answer = solver.solve(problem, effort);
    return new Timed(answer, (System.nanoTime() - start) / 1e6);
  }

  /** The same problem in a market from which the solver has derived nothing yet. */
  static Problem unseen(Problem problem) {
    Market old = problem.market();
    Market market = old.withAssets(old.assets(), old.hasRiskModel() ? old.risk() : null);
    return Problem.of(problem.prices().in(market), problem.subscription(), problem.frozen());
  }
}
