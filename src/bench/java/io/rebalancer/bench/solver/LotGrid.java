package io.rebalancer.bench.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Ties one asset's trade to its costs. The allowed lots are cut into runs on which every cost is
 * convex, with one binary for each run, so the costs are exact on the grid. A single run needs no
 * binary.
 */
final class LotGrid {
  private static final double FLAT = 1e-10;

  /** What a trade of so many lots adds to a row, which may be negative, and that row's terms. */
  record Cost(DoubleUnaryOperator ofLots, Map<Integer, Double> row) {}

  /** The sale of a whole holding that is not on the grid, and the binary that chooses it. */
  record Closing(double lots, int pick) {}

  /** The first and last index in the allowed lots. */
  private record Run(int from, int to) {}

  private final MixedIntegerProgram program;
  private final int[] allowed;
  private final double step;
  private final List<Cost> costs;

  /** Each cost at each of the allowed lots. */
  private final List<double[]> tables;

  /** Takes the allowed trades in rising order, and the weight of one lot. */
  LotGrid(MixedIntegerProgram program, int[] allowed, double step, List<Cost> costs) {
    this.step = step;
    this.program = program;
    this.allowed = allowed;
    this.costs = costs;
    tables =
        costs.stream()
            .map(cost -> Arrays.stream(allowed).asDoubleStream().map(cost.ofLots).toArray())
            .toList();
  }

  /**
   * Makes the trade one of the allowed lots, or 0 if the holding is closed. Returns each run's part
   * of the weight that is traded, of which all but one are 0, or none if there is nothing to tie.
   *
   * @param closing null if every sale is on the grid
   */
  List<Integer> tie(int trade, Closing closing) {
    List<Run> runs = runs();
    boolean chooses = runs.size() > 1 || closing != null;
    if (!chooses && costs.isEmpty()) {
      return List.of();
    }
    List<Integer> moves = new ArrayList<>();
    Map<Integer, Double> parts = program.row(0, 0);
    Map<Integer, Double> picks = program.row(1, 1);
    parts.put(trade, step);
    for (Run run : runs) {
      int pick = chooses ? program.variable(0, 1, true) : program.variable(1, 1, false);
      double low = step * allowed[run.from];
      double high = step * allowed[run.to];
      int move = program.variable(Math.min(0, low), Math.max(0, high), false);
      atLeastZero(move, 1, pick, -low);
      atLeastZero(move, -1, pick, high);
      parts.put(move, -1.0);
      moves.add(move);
      picks.put(pick, 1.0);
      for (int c = 0; c < costs.size(); c++) {
        price(run, tables.get(c), costs.get(c).row, move, pick);
      }
    }
    if (closing != null) {
      picks.put(closing.pick, 1.0);
      costs.forEach(cost -> cost.row.put(closing.pick, cost.ofLots.applyAsDouble(closing.lots)));
    }
    return moves;
  }

  private void price(Run run, double[] table, Map<Integer, Double> row, int move, int pick) {
    if (run.from == run.to) {
      row.put(pick, table[run.from]);
      return;
    }
    double least = Arrays.stream(table, run.from, run.to + 1).reduce(0, Math::min);
    int spent = program.variable(least, MixedIntegerProgram.OPEN, false);
    row.put(spent, 1.0);
    double last = Double.NEGATIVE_INFINITY;
    for (int j = run.from; j < run.to; j++) {
      double slope = slope(table, j);
      if (slope > last + FLAT) {
        atLeastZero(move, -slope / step, pick, slope * allowed[j] - table[j]).put(spent, 1.0);
        last = slope;
      }
    }
  }

  private Map<Integer, Double> atLeastZero(int move, double a, int pick, double b) {
    Map<Integer, Double> terms = program.row(0, MixedIntegerProgram.OPEN);
    terms.put(move, a);
    terms.put(pick, b);
    return terms;
  }

  private List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    int from = 0;
    for (int j = 1; j <= allowed.length; j++) {
      if (j == allowed.length || allowed[j] != allowed[j - 1] + 1 || (j - from > 1 && bends(j))) {
        runs.add(new Run(from, j - 1));
        from = j;
      }
    }
    return runs;
  }

  /** Returns true if some cost is not convex on the three points that end at this one. */
  private boolean bends(int j) {
    for (double[] table : tables) {
      if (slope(table, j - 1) < slope(table, j - 2) - FLAT) {
        return true;
      }
    }
    return false;
  }

  private static double slope(double[] table, int j) {
    return table[j + 1] - table[j];
  }
}
