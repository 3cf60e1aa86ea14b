package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * The order in which assets are fixed, and Q factored in that order.
 *
 * <p>The search fixes the top level first. With δ the lots' distance from the centre, δ'Qδ is the
 * sum of {@code curvature[l] * z²}, where z is δ at level l plus {@code coupling[l]} times the δ
 * above. The free assets are at the bottom, finest last to be fixed. Those that the centre leaves
 * at an end of their range go on top, cheapest first, and only once the radius can pay for one lot.
 */
final class EnumerationOrder {
  static final int MOST = 96;

  /** Arrays by row are padded with zeros to this length. */
  static final int LEAST_WIDTH = 2;

  /** The rows whose slack is looked ahead for. All others are checked at the bottom. */
  private static final int MOST_ROWS = 6;

  /** An unpriced row with less slack than this is likely to be met. */
  private static final double NEAR = 0.01;

  int count;
  int free;
  int[] asset = new int[0];
  double[] curvature = new double[0];
  double[][] coupling = new double[0][];

  /** 1 / (2 curvature) and 1 / (curvature + bend), which spare a sweep its divisions. */
  double[] halfReciprocal = new double[0];

  double[] bentReciprocal = new double[0];

  int[] rows = new int[0];

  /** How much of each row's slack one unit of z takes, by level. */
  double[][] reach = new double[0][];

  /** By level, that of the levels below it. */
  SlackBound[] give = new SlackBound[0];

  /**
   * Row l holds the coupling of the levels below to level l: the transpose of {@link #coupling}.
   */
  private double[][] lower = new double[0][];

  private final ScaledProblem instance;
  private final ExpansionPoint centre;
  private final boolean[] placed;

  EnumerationOrder(ScaledProblem instance, ExpansionPoint centre) {
    this.instance = instance;
    this.centre = centre;
    placed = new boolean[instance.size];
  }

  /** Places the free assets. Returns false if they are too many, or their Q is singular. */
  boolean placeFree() {
    int[] candidates = new int[instance.size];
    int found = 0;
    for (int i = 0; i < instance.size; i++) {
      placed[i] = instance.low[i] == instance.high[i];
      if (!placed[i] && centre.trades[i] > instance.low[i] && centre.trades[i] < instance.high[i]) {
        candidates[found++] = i;
      }
    }
    chooseRows();
    free = found;
    return found <= MOST && placeSorted(candidates, found, finestFirst(candidates, found));
  }

  /**
   * Ranks assets by a pivoted factorisation that always takes the least curvature left. A priced
   * row counts as curvature too, so that a group whose limit is hard to meet is settled early.
   */
  private double[] finestFirst(int[] assets, int found) {
    double radius = 0;
    for (int a = 0; a < found; a++) {
      radius += centre.entry(assets[a], assets[a]) / 24;
    }
    double[][] left = new double[found][found];
    for (int a = 0; a < found; a++) {
      for (int b = 0; b <= a; b++) {
        double value = centre.entry(assets[a], assets[b]);
        for (int row : rows) {
          value += priced(row, assets[a]) * priced(row, assets[b]) / radius;
        }
        left[a][b] = value;
        left[b][a] = value;
      }
    }
    double[] rank = new double[instance.size];
    for (int taken = 1; taken <= found; taken++) {
      int least = -1;
      for (int a = 0; a < found; a++) {
        if (rank[assets[a]] == 0 && (least < 0 || left[a][a] < left[least][least])) {
          least = a;
        }
      }
      rank[assets[least]] = taken;
      for (int a = 0; a < found; a++) {
        if (rank[assets[a]] == 0) {
          Vectors.add(left[a], -left[a][least] / left[least][least], left[least], found);
        }
      }
    }
    return rank;
  }

  int width() {
    return Math.max(LEAST_WIDTH, rows.length);
  }

  private double priced(int row, int i) {
    return centre.multipliers[row] * instance.rows.coefficients[row][i] * instance.step[i];
  }

  /** Places every asset that can leave its end within the radius. Fails as {@link #placeFree}. */
  boolean widenTo(double radius) {
    int[] candidates = new int[instance.size];
    double[] cost = new double[instance.size];
    int found = 0;
    for (int i = 0; i < instance.size; i++) {
      if (!placed[i]) {
        cost[i] = centre.costOfLeaving(i);
        if (cost[i] < radius) {
          candidates[found++] = i;
        }
      }
    }
    return placeSorted(candidates, found, cost);
  }

  private boolean placeSorted(int[] assets, int found, double[] key) {
    if (count + found > MOST) {
      return false;
    }
    reserve(count + found);
    for (int a = 0; a < found; a++) {
      int least = a;
      for (int b = a + 1; b < found; b++) {
        least = key[assets[b]] < key[assets[least]] ? b : least;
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
    int[] chosen = new int[MOST_ROWS];
    int found = 0;
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < centre.slack.length && found < MOST_ROWS; j++) {
        boolean priced = centre.multipliers[j] > 0;
        if (pass == 0 ? priced : !priced && centre.slack[j] < NEAR) {
          chosen[found++] = j;
        }
      }
    }
    rows = Arrays.copyOf(chosen, found);
  }

  private boolean place(int i) {
    int l = count;
    double[] scaled = new double[l];
    double[] row = new double[l];
    double pivot = centre.entry(i, i);
    double[] reached = new double[width()];
    for (int r = 0; r < rows.length; r++) {
      reached[r] = instance.rows.coefficients[rows[r]][i] * instance.step[i];
    }
    for (int j = 0; j < l; j++) {
      scaled[j] = centre.entry(asset[j], i) - Vectors.dot(lower[j], scaled, j);
      row[j] = scaled[j] / curvature[j];
      pivot -= row[j] * scaled[j];
      coupling[j][l] = row[j];
      Vectors.add(reached, -row[j], reach[j], rows.length);
    }
    if (!(pivot > 1e-7 * centre.entry(i, i))) {
      return false;
    }
    asset[l] = i;
    curvature[l] = pivot;
    halfReciprocal[l] = 1 / (2 * pivot);
    bentReciprocal[l] = 1 / (pivot + centre.bend[i]);
    lower[l] = row;
    reach[l] = reached;
    give[l + 1] = give[l].plus(reached, pivot);
    placed[i] = true;
    count++;
    return true;
  }

  private void reserve(int needed) {
    if (needed <= asset.length && give.length > 0) {
      return;
    }
    int capacity = needed + 8;
    asset = Arrays.copyOf(asset, capacity);
    curvature = Arrays.copyOf(curvature, capacity);
    halfReciprocal = Arrays.copyOf(halfReciprocal, capacity);
    bentReciprocal = Arrays.copyOf(bentReciprocal, capacity);
    lower = Arrays.copyOf(lower, capacity);
    reach = Arrays.copyOf(reach, capacity);
    give = Arrays.copyOf(give, capacity + 1);
    double[][] before = coupling;
    coupling = new double[capacity][];
    Arrays.setAll(
        coupling, l -> l < count ? Arrays.copyOf(before[l], capacity) : new double[capacity]);
    if (count == 0) {
      give[0] = SlackBound.none(Vectors.pick(centre.multipliers, rows));
    }
  }
}
