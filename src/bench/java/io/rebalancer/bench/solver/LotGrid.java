package io.rebalancer.bench.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Ties one asset's trade to its costs. The allowed lots are cut into runs on which every cost is
 * convex, with one binary for each run, so the costs are exact on the grid.
 */
final class LotGrid {
  private static final double FLAT = 1e-10;

  /** What a trade of so many lots uses of a cap, and the terms of that cap's row. */
  record Cost(IntToDoubleFunction ofLots, Map<Integer, Double> row) {}

  private record Run(int from, int to) {}

  private LotGrid() {}

  static void tie(MixedIntegerProgram program, int trade, int[] allowed, List<Cost> costs) {
    List<Run> runs = runs(allowed, costs);
    if (runs.size() == 1 && costs.isEmpty()) {
      return;
    }
    Map<Integer, Double> parts = program.row(0, 0);
    Map<Integer, Double> picks = program.row(1, 1);
    parts.put(trade, 1.0);
    for (Run run : runs) {
      int pick = runs.size() == 1 ? program.variable(1, 1, false) : program.variable(0, 1, true);
      int lots = program.variable(Math.min(0, run.from), Math.max(0, run.to), false);
      atLeastZero(program, lots, 1, pick, -run.from);
      atLeastZero(program, lots, -1, pick, run.to);
      parts.put(lots, -1.0);
      picks.put(pick, 1.0);
      costs.forEach(cost -> price(program, run, cost, lots, pick));
    }
  }

  private static void price(MixedIntegerProgram program, Run run, Cost cost, int lots, int pick) {
    int spent = program.variable(0, MixedIntegerProgram.OPEN, false);
    cost.row.put(spent, 1.0);
    double last = Double.NEGATIVE_INFINITY;
    for (int k = run.from; k < Math.max(run.to, run.from + 1); k++) {
      double slope = run.to > run.from ? slope(cost, k) : 0;
      if (slope > last + FLAT) {
        atLeastZero(program, lots, -slope, pick, slope * k - cost.ofLots.applyAsDouble(k))
            .put(spent, 1.0);
        last = slope;
      }
    }
  }

  private static Map<Integer, Double> atLeastZero(
      MixedIntegerProgram program, int lots, double a, int pick, double b) {
    Map<Integer, Double> terms = program.row(0, MixedIntegerProgram.OPEN);
    terms.put(lots, a);
    terms.put(pick, b);
    return terms;
  }

  private static List<Run> runs(int[] allowed, List<Cost> costs) {
    List<Run> runs = new ArrayList<>();
    int from = allowed[0];
    for (int j = 1; j < allowed.length; j++) {
      int k = allowed[j];
      boolean convex =
          k - from < 2 || costs.stream().allMatch(c -> slope(c, k - 1) >= slope(c, k - 2) - FLAT);
      if (k != allowed[j - 1] + 1 || !convex) {
        runs.add(new Run(from, allowed[j - 1]));
        from = k;
      }
    }
    runs.add(new Run(from, allowed[allowed.length - 1]));
    return runs;
  }

  private static double slope(Cost cost, int lots) {
    return cost.ofLots.applyAsDouble(lots + 1) - cost.ofLots.applyAsDouble(lots);
  }
}
