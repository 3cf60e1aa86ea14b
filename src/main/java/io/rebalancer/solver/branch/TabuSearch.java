package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Repairs and improves a choice of trades by steps of one or two assets.
 *
 * <p>It always makes the best move, even a worsening one, and may not undo it for a while. A broken
 * row costs a multiple of its multiplier, which grows for as long as it stays broken.
 */
final class TabuSearch {
  /** Pairs are sought among this many of the cheapest steps. */
  private static final int PAIRED = 28;

  /** A broken row costs at least this many times its multiplier. */
  private static final double LEAST_PENALTY = 1.5;

  private final MoveTable steps;
  private final double[] multipliers;
  private final double[] leastPenalty;
  private final double[] penalty;
  private final int[] bannedUntil;
  private final int[] shortlist = new int[PAIRED];
  private final double[] priced = new double[PAIRED];
  private int listed;
  private int move;
  private double bestObjective = Double.POSITIVE_INFINITY;
  private double @Nullable [] best;

  private TabuSearch(ScaledProblem instance, double[] start, double[] multipliers) {
    this.multipliers = multipliers;
    steps = new MoveTable(instance, start);
    bannedUntil = new int[2 * instance.size + 1];
    double usual = 0.1 * Math.abs(steps.objective) + 1e-9;
    leastPenalty = new double[multipliers.length];
    Arrays.setAll(leastPenalty, j -> multipliers[j] > 0 ? LEAST_PENALTY * multipliers[j] : usual);
    penalty = leastPenalty.clone();
    if (steps.isFeasible()) {
      best = start;
      bestObjective = steps.objective;
    }
  }

  /**
   * The best trades that keep the rows, or null if it met none.
   *
   * @param patience how many moves it makes without improving before it stops
   */
  static double @Nullable [] from(
      ScaledProblem instance,
      double[] start,
      double[] multipliers,
      int patience,
      SearchBudget allowance) {
    TabuSearch search = new TabuSearch(instance, start, multipliers);
    int end = search.best == null ? patience + 30 : patience;
    while (search.move < end && !allowance.isLate()) {
      double before = search.bestObjective;
      search.makeMove();
      allowance.spend(1 + instance.size / 100);
      if (search.bestObjective < before) {
        end = Math.min(search.move + patience, 5 * patience + 60);
      }
    }
    return search.best;
  }

  private void makeMove() {
    move++;
    listCheapest();
    double pricedExcess = Vectors.dot(multipliers, steps.excess, multipliers.length);
    double least = Double.POSITIVE_INFINITY;
    int first = steps.none();
    int second = steps.none();
    for (int a = 0; a < listed; a++) {
      int one = shortlist[a];
      for (int b = -1; b < a; b++) {
        int other = b < 0 ? steps.none() : shortlist[b];
        if (one / 2 == other / 2) {
          continue;
        }
        double joint = b < 0 ? 0 : steps.jointCost(one, other);
        // Penalties are at least the multipliers, so the Lagrangian bounds both uses of the move.
        double floor = pricedExcess + priced[a] + (b < 0 ? 0 : priced[b]) + joint;
        boolean banned = bannedUntil[one] > move || bannedUntil[other] > move;
        if (floor < bestObjective - steps.objective || (floor < least && !banned)) {
          double merit = judge(one, other, joint);
          if (merit < least && !banned) {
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
      penalty[j] = steps.excess[j] > 0 ? 2 * penalty[j] : Math.max(leastPenalty[j], penalty[j] / 2);
    }
  }

  /** The move's cost with penalties. Remembers where it leads if that is the best so far. */
  private double judge(int one, int other, double joint) {
    double cost = steps.cost(one) + (other == steps.none() ? 0 : steps.cost(other)) + joint;
    double penalties = 0;
    for (int j = 0; j < penalty.length; j++) {
      double over = steps.excess[j] + steps.use[one][j] + steps.use[other][j];
      penalties += over > 0 ? penalty[j] * over : 0;
    }
    if (penalties == 0 && steps.objective + cost < bestObjective - 1e-14) {
      bestObjective = steps.objective + cost;
      best = steps.after(one, other);
    }
    return cost + penalties;
  }

  private void take(int step) {
    if (step != steps.none()) {
      steps.take(step);
      // The ban's length varies, or the search would fall into a cycle.
      bannedUntil[step ^ 1] = move + 2 + (move * 7 + step) % 11 * 4 / 5;
    }
  }

  /**
   * Ranks steps by their cost with the rows at their prices, and broken rows at their penalties.
   */
  private void listCheapest() {
    listed = 0;
    double[] rank = new double[PAIRED];
    for (int step = 0; step < steps.none(); step++) {
      if (steps.change[step] == 0) {
        continue;
      }
      double price =
          steps.cost(step) + Vectors.dot(multipliers, steps.use[step], multipliers.length);
      double key = price;
      for (int j = 0; j < penalty.length; j++) {
        if (penalty[j] > 8 * leastPenalty[j] && steps.excess[j] > 0) {
          key += penalty[j] * Math.max(steps.use[step][j], -steps.excess[j]);
        }
      }
      if (listed == PAIRED && key >= rank[PAIRED - 1]) {
        continue;
      }
      int place = listed == PAIRED ? PAIRED - 1 : listed++;
      for (; place > 0 && rank[place - 1] > key; place--) {
        rank[place] = rank[place - 1];
        priced[place] = priced[place - 1];
        shortlist[place] = shortlist[place - 1];
      }
      rank[place] = key;
      priced[place] = price;
      shortlist[place] = step;
    }
  }
}
