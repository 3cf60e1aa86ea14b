package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A tabu search that repairs and improves trades by moving one or two assets at a time.
 *
 * <p>It always makes the best move, even a worsening one, and may not undo it for a while. A
 * violated row is penalised at a multiple of its multiplier, which grows for as long as it stays
 * violated.
 */
final class TabuSearch {
  /** Pairs are sought among this many of the cheapest steps. */
  private static final int SHORTLIST_SIZE = 28;

  /** A violated row is penalised at no less than this many times its multiplier. */
  private static final double MIN_PENALTY_FACTOR = 1.5;

  private final MoveTable table;
  private final double[] multipliers;
  private final double[] minPenalty;
  private final double[] penalty;
  private final int[] tabuUntil;
  private final int[] shortlist = new int[SHORTLIST_SIZE];
  private final double[] lagrangianCost = new double[SHORTLIST_SIZE];
  private int listed;
  private int move;
  private double bestObjective = Double.POSITIVE_INFINITY;
  private double @Nullable [] best;

  private TabuSearch(ScaledProblem scaled, double[] start, double[] multipliers) {
    this.multipliers = multipliers;
    table = new MoveTable(scaled, start);
    tabuUntil = new int[2 * scaled.size + 1];
    double usual = 0.1 * scaled.magnitude(table.objective) + 1e-9;
    minPenalty = new double[multipliers.length];
    Arrays.setAll(
        minPenalty, j -> multipliers[j] > 0 ? MIN_PENALTY_FACTOR * multipliers[j] : usual);
    penalty = minPenalty.clone();
    if (table.isFeasible()) {
      best = start;
      bestObjective = table.objective;
    }
  }

  /**
   * The best trades that satisfy the rows, or null if it found none.
   *
   * @param patience how many moves it makes without improving before it stops
   */
  static double @Nullable [] from(
      ScaledProblem scaled,
      double[] start,
      double[] multipliers,
      int patience,
      SearchBudget searchBudget) {
    TabuSearch search = new TabuSearch(scaled, start, multipliers);
    int end = search.best == null ? patience + 30 : patience;
    while (search.move < end && !searchBudget.isLate()) {
      double before = search.bestObjective;
      search.makeMove();
      searchBudget.spend(1 + scaled.size / 100);
      if (search.bestObjective < before) {
        end = Math.min(search.move + patience, 5 * patience + 60);
      }
    }
    return search.best;
  }

  private void makeMove() {
    move++;
    listCheapest();
    double weightedExcess = Vectors.dot(multipliers, table.excess, multipliers.length);
    double least = Double.POSITIVE_INFINITY;
    int first = table.none();
    int second = table.none();
    for (int a = 0; a < listed; a++) {
      int one = shortlist[a];
      for (int b = -1; b < a; b++) {
        int other = b < 0 ? table.none() : shortlist[b];
        if (one / 2 == other / 2) {
          continue;
        }
        double joint = b < 0 ? 0 : table.jointCost(one, other);
        // Penalties are at least the multipliers, so the Lagrangian is a lower bound on both the
        // move's penalised cost and, if it is feasible, its real cost.
        double lowerBound =
            weightedExcess + lagrangianCost[a] + (b < 0 ? 0 : lagrangianCost[b]) + joint;
        boolean tabu = tabuUntil[one] > move || tabuUntil[other] > move;
        if (lowerBound < bestObjective - table.objective || (lowerBound < least && !tabu)) {
          double merit = evaluate(one, other, joint);
          if (merit < least && !tabu) {
            least = merit;
            first = one;
            second = other;
          }
        }
      }
    }
    take(first);
    take(second);
    for (int j = 0; j < penalty.length; j++) {
      penalty[j] = table.excess[j] > 0 ? 2 * penalty[j] : Math.max(minPenalty[j], penalty[j] / 2);
    }
  }

  /**
   * The move's cost with penalties. Records its trades if they are the best feasible ones so far.
   */
  private double evaluate(int one, int other, double joint) {
    double cost = table.cost(one) + (other == table.none() ? 0 : table.cost(other)) + joint;
    double penalties = 0;
    for (int j = 0; j < penalty.length; j++) {
      double over = table.excess[j] + table.rowActivity[one][j] + table.rowActivity[other][j];
      penalties += over > 0 ? penalty[j] * over : 0;
    }
    if (penalties == 0 && table.objective + cost < bestObjective - 1e-14) {
      bestObjective = table.objective + cost;
      best = table.after(one, other);
    }
    return cost + penalties;
  }

  private void take(int step) {
    if (step != table.none()) {
      table.take(step);
      // The tabu tenure varies, or the search would fall into a cycle.
      tabuUntil[step ^ 1] = move + 2 + (move * 7 + step) % 11 * 4 / 5;
    }
  }

  /**
   * Shortlists the steps of least Lagrangian cost, plus penalties for rows that have long been
   * violated.
   */
  private void listCheapest() {
    listed = 0;
    double[] rank = new double[SHORTLIST_SIZE];
    for (int step = 0; step < table.none(); step++) {
      if (table.change[step] == 0) {
        continue;
      }
      double stepCost =
          table.cost(step) + Vectors.dot(multipliers, table.rowActivity[step], multipliers.length);
      double sortKey = stepCost;
      for (int j = 0; j < penalty.length; j++) {
        if (penalty[j] > 8 * minPenalty[j] && table.excess[j] > 0) {
          sortKey += penalty[j] * Math.max(table.rowActivity[step][j], -table.excess[j]);
        }
      }
      if (listed == SHORTLIST_SIZE && sortKey >= rank[SHORTLIST_SIZE - 1]) {
        continue;
      }
      int place = listed == SHORTLIST_SIZE ? SHORTLIST_SIZE - 1 : listed++;
      for (; place > 0 && rank[place - 1] > sortKey; place--) {
        rank[place] = rank[place - 1];
        lagrangianCost[place] = lagrangianCost[place - 1];
        shortlist[place] = shortlist[place - 1];
      }
      rank[place] = sortKey;
      lagrangianCost[place] = stepCost;
      shortlist[place] = step;
    }
  }
}
