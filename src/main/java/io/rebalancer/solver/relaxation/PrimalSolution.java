package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/** The primal side of a vertex: the amounts of its ties that solve the working set's equations. */
public final class PrimalSolution {
  /** By slot: a tie's amount, or a row's multiplier. */
  final double[] amounts;

  /** The sum of each row. */
  final double[] use;

  /** The size of the faults that {@link #worstRow} and {@link #worstTie} last found. */
  double rowError;

  double tieError;

  /** Whether the worst tie has outgrown its key, rather than fallen below 0. */
  boolean overshoots;

  private final ScaledProblem instance;
  private final double[] diagonal;
  private final ActiveSetState at;
  private final WorkingSet working;
  private final double[] descent;
  private final int[] assets;
  private final double[] changes;
  private final double[] weights;
  private final double[] shares;
  private final boolean[] enforced;

  PrimalSolution(ScaledProblem instance, double[] diagonal, ActiveSetState at) {
    this.instance = instance;
    this.diagonal = diagonal;
    this.at = at;
    working = at.working;
    int slots = working.ties.length;
    amounts = new double[slots];
    descent = new double[slots];
    assets = new int[slots];
    changes = new double[slots];
    use = new double[instance.rows.size];
    enforced = new boolean[instance.rows.size];
    weights = new double[instance.size];
    shares = new double[instance.size];
  }

  /** Solves the equations, and gives the dual point that belongs to the solution. */
  void solve(double[] price, double[] multipliers) {
    CouplingConstraints rows = instance.rows;
    Vectors.copy(at.multipliers, multipliers);
    Arrays.fill(enforced, false);
    for (int a = 0; a < working.size; a++) {
      if (working.ties[a] == null) {
        multipliers[working.rows[a]] = 0;
        enforced[working.rows[a]] = true;
      }
    }
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      descent[a] =
          tie == null
              ? limit(working.rows[a]) - at.keyUse[working.rows[a]]
              : -tie.weight() * at.keyGradient[tie.asset()]
                  - tie.cost()
                  - Vectors.dot(tie.use(), multipliers, rows.size);
    }
    working.inverse.multiply(descent, amounts);
    Vectors.copy(at.keyGradient, price);
    Vectors.copy(at.keyUse, use);
    int count = 0;
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie == null) {
        multipliers[working.rows[a]] = amounts[a];
      } else {
        assets[count] = tie.asset();
        changes[count] = amounts[a] * tie.weight();
        price[tie.asset()] -= 2 * diagonal[tie.asset()] * changes[count++];
        Vectors.add(use, amounts[a], tie.use(), rows.size);
      }
    }
    instance.risk.addGradient(assets, changes, count, price);
    for (int j = 0; j < rows.linear; j++) {
      if (multipliers[j] != 0) {
        Vectors.add(price, multipliers[j], rows.coefficients[j], price.length);
      }
    }
  }

  /** How badly the solution misses its equations, which shows an inverse that has drifted. */
  double error(double[] price, double[] multipliers) {
    double error = 0;
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      double residual =
          tie == null ? excess(working.rows[a]) : tie.weight() * price[tie.asset()] + tie.cost();
      for (int j = instance.rows.linear; tie != null && j < use.length; j++) {
        residual += multipliers[j] * tie.use()[j];
      }
      error += Math.abs(residual);
    }
    return error;
  }

  /** The Lagrangian at the solution: what the bound would be without rounding errors. */
  double value() {
    double value = at.keyObjective - Vectors.dot(descent, amounts, working.size) / 2;
    for (int j = 0; j < use.length; j++) {
      value += enforced[j] ? 0 : at.multipliers[j] * (at.keyUse[j] - limit(j));
    }
    return value;
  }

  private double limit(int row) {
    return instance.rows.limit[row]
        + (at.lenient ? instance.reach() * instance.rows.tolerance[row] : 0);
  }

  double excess(int row) {
    return use[row] - limit(row);
  }

  /** The row outside the working set that is most broken, or is priced though slack; else -1. */
  int worstRow() {
    int worst = -1;
    rowError = 0;
    for (int j = 0; j < use.length; j++) {
      boolean priced = at.multipliers[j] > 0;
      double error = priced ? Math.abs(excess(j)) : excess(j);
      double allowed = priced || at.lenient ? 1e-13 : instance.rows.tolerance[j] / 2;
      if (!enforced[j] && error > allowed && error > rowError) {
        worst = j;
        rowError = error;
      }
    }
    return worst;
  }

  /** The slot of the tie whose amount is furthest out of range, or -1. */
  int worstTie(double noise) {
    sumShares();
    int worst = -1;
    tieError = noise;
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie == null) {
        continue;
      }
      double amount = amounts[a];
      double error = Math.abs(amount);
      if (tie.isLive() && amount > 0) {
        error = amount * (1 - 1 / Math.max(1, shares[tie.asset()]));
      }
      if (error > tieError) {
        worst = a;
        tieError = error;
        overshoots = tie.isLive() && amount > 0;
      }
    }
    return worst;
  }

  /** For each tied asset, the share of the mix that is not its key. */
  private void sumShares() {
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie != null) {
        shares[tie.asset()] = 0;
      }
    }
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie != null && tie.isLive()) {
        shares[tie.asset()] += amounts[a] / tie.length();
      }
    }
  }

  /** The weights u of the mix, in an array that the next call overwrites. */
  public double[] weights() {
    for (int i = 0; i < weights.length; i++) {
      weights[i] = instance.weight(i, at.key[i]);
    }
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie != null) {
        weights[tie.asset()] += amounts[a] * tie.weight();
      }
    }
    return weights;
  }

  /** Describes each asset's mix. Only after a full solve. */
  public void describe(FractionalTrades blend) {
    Vectors.copy(at.key, blend.mean);
    Vectors.copy(at.key, blend.least);
    Vectors.copy(at.key, blend.greatest);
    blend.count = 0;
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie == null || !tie.isLive() || amounts[a] <= 0) {
        continue;
      }
      int i = tie.asset();
      if (blend.least[i] == blend.greatest[i]) {
        blend.mixed[blend.count++] = i;
      }
      blend.least[i] = Math.min(blend.least[i], tie.trade());
      blend.greatest[i] = Math.max(blend.greatest[i], tie.trade());
      double mean = blend.mean[i] + amounts[a] * tie.weight() / instance.step[i];
      blend.mean[i] = Vectors.clamp(mean, blend.least[i], blend.greatest[i]);
    }
  }

  /** By how much a cap's term at the trade x exceeds its term in the asset's mix. */
  public double hidden(int i, int cap, double x) {
    PiecewiseTerms curve = instance.curve(i);
    double mixed = curve.term(curve.pieceAt(at.key[i]), cap, at.key[i]);
    for (int a = 0; a < working.size; a++) {
      TiedTrade tie = working.ties[a];
      if (tie != null && tie.asset() == i) {
        mixed += amounts[a] * tie.use()[instance.rows.linear + cap];
      }
    }
    return curve.term(curve.pieceAt(x), cap, x) - mixed;
  }
}
