package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * The order in which assets are fixed, one to a level, and the LDL' factorisation of Q in that
 * order.
 *
 * <p>The search fixes the top level first. With δ the distance in lots from the expansion point,
 * δ'Qδ is the sum of {@code curvature[l] * z²}, where z is δ at level l plus {@code coupling[l]}
 * times the δ of the levels above.
 *
 * <p>The free assets, which are strictly inside their ranges, are at the bottom, and the one of
 * least curvature is fixed last. Assets at an end of their range are added on top, cheapest first,
 * and only once the radius is large enough for them to move one lot.
 */
final class EnumerationOrder {
  static final int MAX_LEVELS = 96;

  /** Arrays by row are padded with zeros to this length. */
  static final int MIN_WIDTH = 2;

  /** The most rows that the look-ahead bound covers. The others are checked only at a leaf. */
  private static final int MAX_ROWS = 6;

  /** A row with no multiplier is likely to bind if it has less slack than this. */
  private static final double SMALL_SLACK = 0.01;

  int count;
  int free;
  int[] asset = new int[0];
  double[] curvature = new double[0];
  double[][] coupling = new double[0][];

  /**
   * 1 / (2 curvature) and 1 / (curvature + own curvature), which save the enumeration its
   * divisions.
   */
  double[] halfReciprocal = new double[0];

  double[] totalReciprocal = new double[0];

  int[] rows = new int[0];

  /** How much of each row's slack one unit of z takes, by level. */
  double[][] rowRates = new double[0][];

  /** By level, the look-ahead bound for the levels below it. */
  SlackBound[] slackBounds = new SlackBound[0];

  /**
   * Row l holds the coupling of the levels below to level l: the transpose of {@link #coupling}.
   */
  private double[][] lower = new double[0][];

  private final ScaledProblem scaled;
  private final ExpansionPoint expansion;
  private final boolean[] placed;

  EnumerationOrder(ScaledProblem scaled, ExpansionPoint expansion) {
    this.scaled = scaled;
    this.expansion = expansion;
    placed = new boolean[scaled.size];
  }

  /** Places the free assets. Returns false if they are too many, or their Q is singular. */
  boolean placeFree() {
    int[] candidates = new int[scaled.size];
    int found = 0;
    for (int i = 0; i < scaled.size; i++) {
      placed[i] = scaled.low[i] == scaled.high[i];
      if (!placed[i]
          && expansion.trades[i] > scaled.low[i]
          && expansion.trades[i] < scaled.high[i]) {
        candidates[found++] = i;
      }
    }
    chooseRows();
    free = found;
    return found <= MAX_LEVELS && placeSorted(candidates, found, finestFirst(candidates, found));
  }

  /**
   * Ranks assets by a pivoted factorisation that always takes the least curvature left. A row with
   * a positive multiplier counts as curvature too, so that a group whose limit is hard to meet is
   * fixed early.
   */
  private double[] finestFirst(int[] assets, int found) {
    double radius = 0;
    for (int a = 0; a < found; a++) {
      radius += expansion.entry(assets[a], assets[a]) / 24;
    }
    double[][] remaining = new double[found][found];
    for (int a = 0; a < found; a++) {
      for (int b = 0; b <= a; b++) {
        double value = expansion.entry(assets[a], assets[b]);
        for (int row : rows) {
          value +=
              weightedCoefficient(row, assets[a]) * weightedCoefficient(row, assets[b]) / radius;
        }
        remaining[a][b] = value;
        remaining[b][a] = value;
      }
    }
    double[] rank = new double[scaled.size];
    for (int taken = 1; taken <= found; taken++) {
      int least = -1;
      for (int a = 0; a < found; a++) {
        if (rank[assets[a]] == 0 && (least < 0 || remaining[a][a] < remaining[least][least])) {
          least = a;
        }
      }
      rank[assets[least]] = taken;
      for (int a = 0; a < found; a++) {
        if (rank[assets[a]] == 0) {
          Vectors.add(
              remaining[a],
              -remaining[a][least] / remaining[least][least],
              remaining[least],
              found);
        }
      }
    }
    return rank;
  }

  int width() {
    return Math.max(MIN_WIDTH, rows.length);
  }

  private double weightedCoefficient(int row, int i) {
    return expansion.multipliers[row] * scaled.rows.coefficients[row][i] * scaled.step[i];
  }

  /** Places every asset that can leave its end within the radius. Fails as {@link #placeFree}. */
  boolean widenTo(double radius) {
    int[] candidates = new int[scaled.size];
    double[] cost = new double[scaled.size];
    int found = 0;
    for (int i = 0; i < scaled.size; i++) {
      if (!placed[i]) {
        cost[i] = expansion.cheapestMoveCost(i);
        if (cost[i] < radius) {
          candidates[found++] = i;
        }
      }
    }
    return placeSorted(candidates, found, cost);
  }

  private boolean placeSorted(int[] assets, int found, double[] sortKey) {
    if (count + found > MAX_LEVELS) {
      return false;
    }
    reserve(count + found);
    for (int a = 0; a < found; a++) {
      int least = a;
      for (int b = a + 1; b < found; b++) {
        least = sortKey[assets[b]] < sortKey[assets[least]] ? b : least;
      }
      int next = assets[least];
      assets[least] = assets[a];
      if (!place(next)) {
        return false;
      }
    }
    return true;
  }

  private void chooseRows() {
    int[] chosen = new int[MAX_ROWS];
    int found = 0;
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < expansion.slack.length && found < MAX_ROWS; j++) {
        boolean binding = expansion.multipliers[j] > 0;
        if (pass == 0 ? binding : !binding && expansion.slack[j] < SMALL_SLACK) {
          chosen[found++] = j;
        }
      }
    }
    rows = Arrays.copyOf(chosen, found);
  }

  private boolean place(int i) {
    int l = count;
    double[] column = new double[l];
    double[] row = new double[l];
    double pivot = expansion.entry(i, i);
    double[] rates = new double[width()];
    for (int r = 0; r < rows.length; r++) {
      rates[r] = scaled.rows.coefficients[rows[r]][i] * scaled.step[i];
    }
    for (int j = 0; j < l; j++) {
      column[j] = expansion.entry(asset[j], i) - Vectors.dot(lower[j], column, j);
      row[j] = column[j] / curvature[j];
      pivot -= row[j] * column[j];
      coupling[j][l] = row[j];
      Vectors.add(rates, -row[j], rowRates[j], rows.length);
    }
    if (!(pivot > 1e-7 * expansion.entry(i, i))) {
      return false;
    }
    asset[l] = i;
    curvature[l] = pivot;
    halfReciprocal[l] = 1 / (2 * pivot);
    totalReciprocal[l] = 1 / (pivot + expansion.ownCurvature[i]);
    lower[l] = row;
    rowRates[l] = rates;
    slackBounds[l + 1] = slackBounds[l].plus(rates, pivot);
    placed[i] = true;
    count++;
    return true;
  }

  private void reserve(int needed) {
    if (needed <= asset.length && slackBounds.length > 0) {
      return;
    }
    int capacity = needed + 8;
    asset = Arrays.copyOf(asset, capacity);
    curvature = Arrays.copyOf(curvature, capacity);
    halfReciprocal = Arrays.copyOf(halfReciprocal, capacity);
    totalReciprocal = Arrays.copyOf(totalReciprocal, capacity);
    lower = Arrays.copyOf(lower, capacity);
    rowRates = Arrays.copyOf(rowRates, capacity);
    slackBounds = Arrays.copyOf(slackBounds, capacity + 1);
    double[][] before = coupling;
    coupling = new double[capacity][];
    Arrays.setAll(
        coupling, l -> l < count ? Arrays.copyOf(before[l], capacity) : new double[capacity]);
    if (count == 0) {
      slackBounds[0] = SlackBound.none(Vectors.pick(expansion.multipliers, rows));
    }
  }
}
