package io.rebalancer.solver.branch;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A heuristic for {@code maxPositions}: closes the smallest positions of a relaxed optimum, and
 * solves again, until few enough are left. A tracker's relaxation holds nearly every asset, which
 * is too far from the limit for the tabu search to repair.
 */
final class BackwardElimination {
  private BackwardElimination() {}

  /**
   * A root whose rounded optimum has few enough positions, or null if this root's has already, or
   * none was found. It leaves trades out, so its bound does not hold for the problem.
   */
  static @Nullable RootNode from(
      RootNode first, Problem problem, RootSolver rootSolver, SearchBudget searchBudget) {
    Integer limit = problem.subscription().limits().maxPositions();
    RootNode root = first;
    while (limit != null && root.solved && !searchBudget.isSpent()) {
      double[] trades = root.rounded();
      int excess = Portfolio.of(problem, root.scaled.shares(trades)).positions().size() - limit;
      if (excess <= 0) {
        return root == first ? null : root;
      }
      int[] kept = kept(root, trades, (excess + 2) / 3);
      if (kept.length == root.scaled.size) {
        return null;
      }
      searchBudget.spend(1);
      root = rootSolver.relaxed(withOnly(kept, root));
    }
    return null;
  }

  /** The assets that are left when so many positions are closed, and none is opened. */
  private static int[] kept(RootNode root, double[] trades, int closed) {
    ScaledProblem scaled = root.scaled;
    IntStream larger =
        IntStream.range(0, scaled.size)
            .filter(i -> canClose(scaled, i) && trades[i] > scaled.exitTrade(i))
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    i -> root.weights[i] - scaled.weight(i, scaled.exitTrade(i))))
            .skip(closed)
            .mapToInt(Integer::intValue);
    IntStream unclosable = IntStream.range(0, scaled.size).filter(i -> !canClose(scaled, i));
    return IntStream.concat(larger, unclosable).sorted().toArray();
  }

  private static boolean canClose(ScaledProblem scaled, int i) {
    return scaled.low[i] <= scaled.exitTrade(i);
  }

  private static RootStart withOnly(int[] kept, RootNode root) {
    ScaledProblem scaled = root.scaled;
    double[] to = scaled.low.clone();
    for (int i : kept) {
      to[i] = scaled.high[i];
    }
    return new RootStart(
        scaled.narrowed(scaled.low, to, kept), Vectors.pick(root.weights, kept), root.multipliers);
  }
}
