package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * A point of the dual, with the trades that are best at it: one key trade for each asset, and the
 * ties of the working set. It is all that must be saved to come back to a node.
 */
public final class ActiveSetState {
  /** A cap's terms that differ by less are equal. Their difference must not serve as a pivot. */
  private static final double FLAT = 1e-14;

  private static final double UNPRICED = 1e-20;

  final double[] low;
  final double[] high;
  final double[] key;

  /** The gradient of the coupled part of the objective, plus the linear rows' λa. */
  final double[] price;

  final double[] multipliers;
  final WorkingSet working;

  /** At the key trades: the coupled part's gradient, the rows' sums and the whole objective. */
  final double[] keyGradient;

  final double[] keyUse;
  double keyObjective;

  /** The key stays best while its price is within these, whatever the multipliers. */
  final double[] leastPrice;

  final double[] greatestPrice;

  /** Whether the rows' limits include their tolerance, because nothing met them exactly. */
  boolean lenient;

  int revision;

  /** The spacing of the pricing's grid, in weight. */
  double coarseness;

  private final AssetSubproblem pricing;
  private final ScaledProblem instance;
  private final double[] diagonal;
  private final int[] moved = new int[1];
  private final double[] movedBy = new double[1];

  ActiveSetState(ScaledProblem instance, double[] diagonal, AssetSubproblem pricing) {
    this.pricing = pricing;
    this.instance = instance;
    this.diagonal = diagonal;
    int n = instance.size;
    low = instance.low.clone();
    high = instance.high.clone();
    key = new double[n];
    price = new double[n];
    keyGradient = new double[n];
    leastPrice = new double[n];
    greatestPrice = new double[n];
    multipliers = new double[instance.rows.size];
    keyUse = new double[instance.rows.size];
    working = new WorkingSet(instance, diagonal);
  }

  void copyFrom(ActiveSetState other) {
    Vectors.copy(other.low, low);
    Vectors.copy(other.high, high);
    Vectors.copy(other.key, key);
    Vectors.copy(other.price, price);
    Vectors.copy(other.multipliers, multipliers);
    Vectors.copy(other.keyGradient, keyGradient);
    Vectors.copy(other.keyUse, keyUse);
    Vectors.copy(other.leastPrice, leastPrice);
    Vectors.copy(other.greatestPrice, greatestPrice);
    working.copyFrom(other.working);
    keyObjective = other.keyObjective;
    lenient = other.lenient;
    revision = other.revision;
    coarseness = other.coarseness;
  }

  /** Puts the dual at the weights y and these multipliers, with no ties. */
  void start(double[] y, double[] rowMultipliers) {
    Vectors.copy(rowMultipliers, multipliers);
    Vectors.copy(instance.gradient(y), price);
    for (int j = 0; j < instance.rows.linear; j++) {
      Vectors.add(price, multipliers[j], instance.rows.coefficients[j], price.length);
    }
    double[] u = new double[key.length];
    for (int i = 0; i < key.length; i++) {
      price[i] -= 2 * diagonal[i] * y[i];
      key[i] = pricing.bestOnGrid(i, low[i], high[i], price[i], multipliers);
      u[i] = instance.weight(i, key[i]);
      updatePriceRange(i);
    }
    double[] gradient = instance.gradient(u);
    keyObjective = instance.objective(u, gradient);
    for (int i = 0; i < key.length; i++) {
      keyGradient[i] = gradient[i] - 2 * diagonal[i] * u[i];
    }
    recountUse();
    revision = instance.revision();
  }

  private void recountUse() {
    Arrays.fill(keyUse, 0);
    for (int i = 0; i < key.length; i++) {
      instance.addUse(i, key[i], 1, keyUse);
    }
  }

  /** Catches up with curves that were sharpened since this vertex was current. */
  void followCurves() {
    if (revision == instance.revision()) {
      return;
    }
    for (int i = 0; i < key.length; i++) {
      if (instance.isSharpenedSince(i, revision)) {
        reseat(i);
      }
    }
    recountUse();
    revision = instance.revision();
  }

  /**
   * Forgets all ties and changes the grid. Every other attempt also leaves a point with no price.
   */
  void startOver(double newCoarseness, int attempt) {
    if (attempt % 2 == 0 && Vectors.dot(multipliers, multipliers, multipliers.length) < UNPRICED) {
      scatter(new SplittableRandom(attempt));
    }
    coarseness = newCoarseness;
    pricing.setCoarseness(coarseness);
    working.clear();
    for (int i = 0; i < key.length; i++) {
      reseat(i);
    }
  }

  /** With no price every trade ties, and the method may cycle. From elsewhere it seldom does. */
  private void scatter(SplittableRandom random) {
    for (int j = 0; j < multipliers.length; j++) {
      double added = random.nextDouble();
      multipliers[j] += added;
      if (j < instance.rows.linear) {
        Vectors.add(price, added, instance.rows.coefficients[j], price.length);
      }
    }
  }

  /** Halves the grid. Only assets whose best trade it changes lose their ties. */
  void refine() {
    coarseness /= 2;
    pricing.setCoarseness(coarseness);
    for (int i = 0; i < key.length; i++) {
      if (price[i] < leastPrice[i] || price[i] > greatestPrice[i]) {
        double best = pricing.bestOnGrid(i, low[i], high[i], price[i], multipliers);
        if (best != key[i]
            && pricing.bestValue < pricing.value(i, key[i], price[i], multipliers) - 1e-16) {
          reseat(i);
        }
      }
    }
  }

  private void reseat(int i) {
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie != null && tie.asset() == i) {
        working.ties[a] = tie.lapsed();
      }
    }
    moveKey(i, pricing.bestOnGrid(i, low[i], high[i], price[i], multipliers));
  }

  /** Narrows an asset's trades to two allowed ends. The dual point stays where it is. */
  void narrow(int i, double from, double to) {
    low[i] = from;
    high[i] = to;
    int survivor = -1;
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie == null || tie.asset() != i || !tie.isLive()) {
        continue;
      }
      if (diagonal[i] == 0 && instance.curves[i] == null) {
        shorten(a, tie);
      } else if (tie.trade() < from || tie.trade() > to) {
        working.ties[a] = tie.lapsed();
      } else {
        survivor = a;
      }
    }
    if (key[i] >= from && key[i] <= to) {
      updatePriceRange(i);
    } else if (survivor >= 0) {
      promote(survivor);
    } else {
      reseat(i);
    }
  }

  /** A straight tie keeps its direction when its ends move in. */
  private void shorten(int slot, TiedTrade tie) {
    int i = tie.asset();
    moveKey(i, Vectors.clamp(key[i], low[i], high[i]));
    double trade = Vectors.clamp(tie.trade(), low[i], high[i]);
    double length = Math.abs(trade - key[i]) * instance.step[i];
    working.ties[slot] = new TiedTrade(i, trade, length, tie.weight(), tie.cost(), tie.use());
  }

  /** Makes a tie's trade the key. The tie lapses, and the asset's other ties start from there. */
  void promote(int slot) {
    TiedTrade promoted = Objects.requireNonNull(working.ties[slot]);
    int i = promoted.asset();
    moveKey(i, promoted.trade());
    working.ties[slot] = promoted.lapsed();
    boolean turned = false;
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie != null && tie.asset() == i && tie.isLive()) {
        working.ties[a] = tieTo(i, tie.trade());
        turned = true;
      }
    }
    if (turned) {
      working.rebuild();
    }
  }

  private void moveKey(int i, double trade) {
    if (trade != key[i]) {
      double before = instance.weight(i, key[i]);
      double change = (trade - key[i]) * instance.step[i];
      double slope = keyGradient[i] + 2 * diagonal[i] * before;
      moved[0] = i;
      movedBy[0] = change;
      instance.risk.addGradient(moved, movedBy, 1, keyGradient);
      keyGradient[i] -= 2 * diagonal[i] * change;
      keyObjective += change * (slope + instance.risk.entry(i, i) * change);
      instance.addUse(i, key[i], -1, keyUse);
      instance.addUse(i, trade, 1, keyUse);
      key[i] = trade;
    }
    updatePriceRange(i);
  }

  TiedTrade tieTo(int i, double trade) {
    CouplingConstraints rows = instance.rows;
    double change = (trade - key[i]) * instance.step[i];
    double[] use = new double[rows.size];
    double length = Math.abs(change);
    if (rows.caps > 0) {
      instance.addUse(i, trade, 1, use);
      instance.addUse(i, key[i], -1, use);
      for (int j = rows.linear; j < rows.size; j++) {
        use[j] = Math.abs(use[j]) < FLAT ? 0 : use[j];
        length = Math.max(length, Math.abs(use[j]) / 32);
      }
    }
    double weight = change / length;
    for (int j = 0; j < rows.size; j++) {
      use[j] = j < rows.linear ? rows.coefficients[j][i] * weight : use[j] / length;
    }
    double cost = diagonal[i] * weight * (instance.weight(i, trade) + instance.weight(i, key[i]));
    return new TiedTrade(i, trade, length, weight, cost, use);
  }

  /** A cap's term only grows as a trade does, so there the range without caps is a safe one. */
  private void updatePriceRange(int i) {
    double x = key[i];
    boolean capped = instance.rows.caps > 0;
    if (x >= high[i]) {
      leastPrice[i] = Double.NEGATIVE_INFINITY;
    } else {
      leastPrice[i] = capped && x < 0 ? Double.POSITIVE_INFINITY : tyingPrice(i, 1, high[i]);
    }
    if (x <= low[i]) {
      greatestPrice[i] = Double.POSITIVE_INFINITY;
    } else {
      boolean saves = capped && (x > 0 || instance.rewardsSales());
      greatestPrice[i] = saves ? Double.NEGATIVE_INFINITY : tyingPrice(i, -1, low[i]);
    }
  }

  /** The price at which the key's first rival in a direction is as good, caps aside. */
  private double tyingPrice(int i, int direction, double end) {
    double rival = diagonal[i] <= 0 ? end : pricing.isCoarse(i) ? key[i] : key[i] + direction;
    return -diagonal[i] * (instance.weight(i, key[i]) + instance.weight(i, rival));
  }
}
