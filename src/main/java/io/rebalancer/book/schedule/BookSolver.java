package io.rebalancer.book.schedule;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.solver.WarmStart;
import org.jspecify.annotations.Nullable;

/** The solver, as a book calls it. */
public interface BookSolver {
  /** With no warm start, the search starts only from what the problem itself gives. */
  Allocation solve(Problem problem, Effort effort, @Nullable WarmStart warmStart);

  static BookSolver of(Solver solver) {
    return (problem, effort, warmStart) ->
        warmStart == null
            ? solver.solve(problem, effort)
            : solver.solve(problem, effort, warmStart);
  }
}
