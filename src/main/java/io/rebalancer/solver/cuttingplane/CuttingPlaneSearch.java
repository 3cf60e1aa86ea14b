package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.search.Allowance;
import io.rebalancer.solver.search.Outcome;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Internal: the solver's entry to this method. Programs use {@link CuttingPlane}. */
public final class CuttingPlaneSearch {
  private CuttingPlaneSearch() {}

  public static Outcome solve(
      Problem problem, double relativeGap, Allowance allowance, @Nullable Consumer<String> trace) {
    CuttingPlane method = trace == null ? new CuttingPlane() : new CuttingPlane().tracing(trace);
    CuttingPlane.Result result = method.solve(problem, relativeGap, allowance);
    return new Outcome(result.portfolio(), result.lowerBound());
  }
}
