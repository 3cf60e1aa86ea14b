package io.rebalancer.bench.solver;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How long a solve takes under a time limit, on large problems that ask for a gap of 0. */
public final class TimeLimits {
  private static final List<Integer> LIMITS = List.of(1, 10, 100, 500);
  private static final int REPEATS = 3;
  private static final Limits FEW_POSITIONS = Limits.builder().maxPositions(12).build();

  private TimeLimits() {}

  public static void run() {
    Map<String, Problem> problems = problems();
    problems.values().forEach(problem -> millis(problem, 500));
    List<String> header = new ArrayList<>(List.of("Longest of " + REPEATS + ", in ms"));
    LIMITS.forEach(limit -> header.add("Limit " + limit));
    Lines.header(header);
    List<String> late = new ArrayList<>();
    problems.forEach(
        (name, problem) -> {
          List<String> cells = new ArrayList<>(List.of(name));
          for (int limit : LIMITS) {
            double longest = 0;
            for (int i = 0; i < REPEATS; i++) {
              longest = Math.max(longest, millis(problem, limit));
            }
            cells.add(Lines.format("%.1f", longest));
            if (longest > limit + Math.max(0.1 * limit, 20)) {
              late.add(name + " at " + limit);
            }
          }
          Lines.row(cells);
        });
    Lines.print("%nLate by more than 10%% and 20 ms: %s", late);
  }

  private static double millis(Problem problem, double limit) {
    Problem unseen = OwnRuns.unseen(problem);
    long start = System.nanoTime();
    new Solver().solve(unseen, Effort.ofMillis(limit));
    return (System.nanoTime() - start) / 1e6;
  }

  private static Map<String, Problem> problems() {
    Map<String, Problem> problems = new LinkedHashMap<>();
    Problem sparse = Generated.problem(400, 1000, false, FEW_POSITIONS);
    Problem largest = Generated.problem(5000, 3000, false, Limits.NONE);
    Problem dense = Generated.dense(Generated.problem(1000, 3000, false, Limits.NONE));
    Limits clashing = FEW_POSITIONS.toBuilder().maxWeight(0.02).build();
    problems.put("400 assets, 12 positions", by(SolverMethod.AUTO, sparse));
    problems.put("5,000 assets, factor model", by(SolverMethod.AUTO, largest));
    problems.put("1,000 assets, full covariance", by(SolverMethod.AUTO, dense));
    problems.put("2,000 assets, diagnosis", Generated.problem(2000, 1000, false, clashing));
    problems.put("400 assets, CUTTING_PLANE", by(SolverMethod.CUTTING_PLANE, sparse));
    problems.put("5,000 assets, CUTTING_PLANE", by(SolverMethod.CUTTING_PLANE, largest));
    return problems;
  }

  private static Problem by(SolverMethod method, Problem problem) {
    SolverSettings settings = new SolverSettings(method, 0, null, null);
    return problem.withSubscription(problem.subscription().toBuilder().solver(settings).build());
  }
}
