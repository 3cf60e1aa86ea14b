package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Internal: the solver's entry to this method. Programs use {@link CuttingPlane}. */
public final class CuttingPlaneSearch {
  private CuttingPlaneSearch() {}

  public static SearchResult solve(
      Problem problem, SearchBudget searchBudget, @Nullable Consumer<String> trace) {

    CuttingPlane method = trace == null ? new CuttingPlane() : new CuttingPlane().tracing(trace);
    CuttingPlane.Result result = method.solve(problem, searchBudget);
    return new SearchResult(result.portfolio(), result.lowerBound());
  }
}
