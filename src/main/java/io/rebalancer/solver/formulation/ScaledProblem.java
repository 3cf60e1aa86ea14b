package io.rebalancer.solver.formulation;

import io.rebalancer.model.Problem;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.limit.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The problem as the fast method sees it: minimise {@code constant + linear'u + u'Vu + Σ costᵢ(xᵢ)}
 * under the {@link #rows}, where {@code u = base + step * x} and each x is an allowed trade of its
 * asset.
 *
 * <p>x counts lots, or fractions of capital for a divisible asset. It is a whole number of lots,
 * except for the sale of a whole holding with a remainder. u is the weight less the benchmark's, so
 * tolerances mean the same in any currency. The fields are public because the inner loops read
 * them. Only {@link #addBreakpoint} changes anything after construction.
 */
public final class ScaledProblem {
  /** Slightly above the model's tolerance, so that rounding cannot hide an answer from a proof. */
  static final double TOLERANCE = 1.00001 * Problem.TOLERANCE;

  /**
   * The fraction of the tolerance that divisible assets may use, which keeps them within the
   * model's.
   */
  static final double DIVISIBLE_TOLERANCE_FRACTION = 0.999;

  /** The size of a usual loss, as a fraction of capital. */
  private static final double USUAL_LOSS = 0.02;

  public final int size;
  public final double[] base;
  public final double[] step;

  /** Whether the asset trades in whole lots. */
  public final boolean[] integral;

  /** Each asset's least and greatest allowed trade. */
  public final double[] low;

  public final double[] high;

  /** Null where every trade from low to high is allowed and there are no separable terms. */
  public final @Nullable PiecewiseTerms[] terms;

  public final RiskMatrix risk;
  public final double[] linear;
  public final double constant;
  public final CouplingConstraints rows;

  /** The column of the {@link #terms} that holds the objective's cost, or -1 if it has none. */
  public final int costColumn;

  private final SharedContext shared;
  private final int[] marketIndex;
  private final double[] fixedTrades;

  /** What a problem shares with the narrowed problems that are derived from it. */
  private static final class SharedContext {
    final Problem problem;
    final TradeDomain[] domains;
    final double valuePerUnit;
    final int[] breakpointRevision;
    boolean hasDivisible;
    int revision;

    SharedContext(Problem problem, AppliedLimits applied, double valuePerUnit) {
      this.problem = problem;
      this.valuePerUnit = valuePerUnit;
      domains = new TradeDomain[problem.size()];
      Arrays.setAll(domains, i -> new TradeDomain(problem, applied, i));
      breakpointRevision = new int[problem.size()];
    }
  }

  /**
   * Restates a problem whose capital is above 0.
   *
   * @param withCharges false leaves out the caps on fees and taxes, which seldom bind
   */
  public ScaledProblem(Problem problem, boolean withCharges) {
    size = problem.size();
    double[] benchmark = new double[size];
    problem
        .subscription()
        .benchmark()
        .forEach((s, w) -> benchmark[problem.market().indexOf(s)] = w);
    AppliedLimits applied = new AppliedLimits(problem);
    List<SeparableConstraint> constraints = SeparableConstraint.of(problem, applied, withCharges);
    ScaledObjective objective = ScaledObjective.of(problem, benchmark);
    TermColumns columns = columns(problem, constraints, objective.cost());
    shared = new SharedContext(problem, applied, objective.valuePerUnit());
    risk = objective.risk();
    linear = objective.linear();
    constant = objective.constant();
    rows = CouplingConstraints.of(problem, applied, benchmark, constraints);
    costColumn = objective.cost() == null ? -1 : rows.separableCount;
    base = new double[size];
    step = new double[size];
    integral = new boolean[size];
    low = new double[size];
    high = new double[size];
    terms = new PiecewiseTerms[size];
    marketIndex = new int[size];
    for (int i = 0; i < size; i++) {
      TradeDomain domain = shared.domains[i];
      marketIndex[i] = i;
      base[i] = domain.held - benchmark[i];
      step[i] = domain.step;
      integral[i] = domain.integral;
      shared.hasDivisible |= !domain.integral;
      low[i] = domain.low;
      high[i] = domain.high;
      if (low[i] <= high[i] && (columns.sums.length > 0 || domain.hasGaps())) {
        PiecewiseTerms assetTerms =
            new PiecewiseTerms(
                new PiecewiseTermsBuilder(problem, i, domain, columns),
                rows.separableCount,
                columns.sums.length);
        terms[i] = assetTerms;
        low[i] = assetTerms.pieces == 0 ? Double.POSITIVE_INFINITY : assetTerms.from[0];
        high[i] = assetTerms.pieces == 0 ? 0 : assetTerms.to[assetTerms.pieces - 1];
      }
    }
    fixedTrades = new double[size];
  }

  private static TermColumns columns(
      Problem problem, List<SeparableConstraint> constraints, @Nullable SeparableSum cost) {
    List<SeparableSum> sums = new ArrayList<>();
    if (Budget.paysCharges(problem)) {
      sums.add(SeparableSum.ofCharges(1 / problem.capital(), 1 / problem.capital()));
    }
    constraints.forEach(constraint -> sums.add(constraint.sum()));
    if (cost != null) {
      sums.add(cost);
    }
    return new TermColumns(problem.subscription(), sums);
  }

  private ScaledProblem(
      ScaledProblem parent, double[] from, double[] to, int[] kept, RiskMatrix keptRisk) {
    shared = parent.shared;
    size = kept.length;
    base = Vectors.pick(parent.base, kept);
    step = Vectors.pick(parent.step, kept);
    low = Vectors.pick(from, kept);
    high = Vectors.pick(to, kept);
    integral = new boolean[size];
    terms = new PiecewiseTerms[size];
    marketIndex = new int[size];
    double[] fixed = new double[parent.size];
    double[] rowActivity = new double[parent.rows.size];
    fixedTrades = parent.fixedTrades.clone();
    costColumn = parent.costColumn;
    double fixedCost = 0;
    for (int i = 0, k = 0; i < parent.size; i++) {
      if (k < size && kept[k] == i) {
        integral[k] = parent.integral[i];
        terms[k] = parent.terms[i];
        marketIndex[k++] = parent.marketIndex[i];
      } else {
        fixed[i] = parent.weight(i, from[i]);
        fixedTrades[parent.marketIndex[i]] = from[i];
        parent.addRowActivity(i, from[i], 1, rowActivity);
        fixedCost += parent.cost(i, from[i]);
      }
    }
    double[] gradient = parent.gradient(fixed);
    risk = keptRisk;
    linear = Vectors.pick(gradient, kept);
    constant = parent.quadratic(fixed, gradient) + fixedCost;
    rows = parent.rows.subset(kept, rowActivity);
  }

  /** The problem over the kept assets within narrower ranges, the others fixed at {@code from}. */
  public ScaledProblem narrowed(double[] from, double[] to, int[] kept) {
    for (int i = 0; i < size; i++) {
      // A fixed asset can get no more breakpoints later, so make its terms exact now.
      for (int j = 0; from[i] == to[i] && j < columnCount(); j++) {
        if (terms(i).underestimate(j, from[i]) > 0) {
          addBreakpoint(i, from[i]);
        }
      }
    }
    return new ScaledProblem(this, from, to, kept, risk.subset(kept));
  }

  /** This problem with the ridge added to V's diagonal. Its bounds do not hold for this one. */
  public ScaledProblem withRidge(double ridge) {
    int[] all = IntStream.range(0, size).toArray();
    DenseRisk.Entries entries = (i, j) -> risk.entry(i, j) + (i == j ? ridge : 0);
    return new ScaledProblem(this, low, high, all, DenseRisk.subsetOf(risk, entries, all));
  }

  /** Whether some asset has no allowed trade at all. */
  public boolean isEmpty() {
    for (int i = 0; i < size; i++) {
      if (low[i] > high[i]) {
        return true;
      }
    }
    return false;
  }

  /** How many separable terms each asset has. */
  public int columnCount() {
    return rows.separableCount + (costColumn < 0 ? 0 : 1);
  }

  /** An asset's terms, which every asset has if there is a column. */
  public PiecewiseTerms terms(int i) {
    return Objects.requireNonNull(terms[i]);
  }

  public double weight(int i, double x) {
    return base[i] + step[i] * x;
  }

  /** The quadratic's gradient at the weights u. */
  public double[] gradient(double[] u) {
    int[] assets = new int[size];
    double[] amounts = new double[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (u[i] != 0) {
        assets[count] = i;
        amounts[count++] = u[i];
      }
    }
    double[] gradient = linear.clone();
    risk.addGradient(assets, amounts, count, gradient);
    return gradient;
  }

  /** The objective without its cost. */
  public double quadratic(double[] u, double[] gradient) {
    return constant + (Vectors.dot(u, gradient, size) + Vectors.dot(u, linear, size)) / 2;
  }

  /** The objective's cost of an allowed trade. It may underestimate a charge with a power term. */
  public double cost(int i, double x) {
    return costColumn < 0 ? 0 : terms(i).term(terms(i).pieceAt(x), costColumn, x);
  }

  public double exactCost(int i, double x) {
    return costColumn < 0 ? 0 : cost(i, x) + terms(i).underestimate(costColumn, x);
  }

  /** Adds {@code factor} times the trade's contribution to each row's activity (left-hand side). */
  public void addRowActivity(int i, double x, double factor, double[] rowActivity) {
    double u = factor * weight(i, x);
    for (int j = 0; j < rows.linearCount; j++) {
      rowActivity[j] += rows.coefficients[j][i] * u;
    }
    if (rows.separableCount > 0) {
      PiecewiseTerms assetTerms = terms(i);
      int piece = assetTerms.pieceAt(x);
      for (int j = 0; j < rows.separableCount; j++) {
        rowActivity[rows.firstSeparable + j] += factor * assetTerms.term(piece, j, x);
      }
    }
  }

  /** The same with the exact charges, which the piecewise terms may underestimate. */
  public void addExactRowActivity(int i, double x, double factor, double[] rowActivity) {
    addRowActivity(i, x, factor, rowActivity);
    for (int j = 0; j < rows.separableCount; j++) {
      rowActivity[rows.firstSeparable + j] += factor * terms(i).underestimate(j, x);
    }
  }

  /** The greatest allowed trade up to x, which must not be below the asset's least. */
  public double atOrBelow(int i, double x) {
    double rounded = integral[i] ? Math.floor(x) : x;
    PiecewiseTerms assetTerms = terms[i];
    return assetTerms == null ? rounded : assetTerms.atOrBelow(rounded);
  }

  /** The least allowed trade from x on, which must not be above the asset's greatest. */
  public double atOrAbove(int i, double x) {
    double rounded = integral[i] ? Math.ceil(x) : x;
    PiecewiseTerms assetTerms = terms[i];
    // The first trade may be the sale of a remainder, which is no whole number.
    return assetTerms == null
        ? rounded
        : assetTerms.atOrAbove(x <= assetTerms.from[0] ? x : rounded);
  }

  /** The next allowed trade above x, for an asset in whole lots whose greatest is above x. */
  public double lotAbove(int i, double x) {
    return atOrAbove(i, Math.floor(x) + 1);
  }

  /** The allowed trade that is nearest to x. */
  public double nearest(int i, double x) {
    double inside = Vectors.clamp(x, low[i], high[i]);
    double below = atOrBelow(i, inside);
    double above = atOrAbove(i, inside);
    return inside - below <= above - inside ? below : above;
  }

  /** Makes the asset's terms exact at x. Returns false if they could not be improved. */
  public boolean addBreakpoint(int i, double x) {
    boolean changed = terms(i).addBreakpoint(x);
    if (changed) {
      shared.breakpointRevision[marketIndex[i]] = ++shared.revision;
    }
    return changed;
  }

  /** Grows whenever a breakpoint is added. */
  public int revision() {
    return shared.revision;
  }

  public boolean hasNewBreakpointSince(int i, int revision) {
    return shared.breakpointRevision[marketIndex[i]] > revision;
  }

  /** The fraction of the rows' tolerance that a relaxation may use. */
  public double usableToleranceFraction() {
    return shared.hasDivisible ? DIVISIBLE_TOLERANCE_FRACTION : 1;
  }

  /** The trade that closes the asset's position, but may leave a remainder of less than a lot. */
  public double exitTrade(int i) {
    return shared.domains[marketIndex[i]].exitTrade;
  }

  /** The loss in money, or the variance in money squared, for one unit of the objective. */
  public double valuePerUnit() {
    return shared.valuePerUnit;
  }

  /**
   * The size against which an error in this value of the objective is judged. A variance is its own
   * measure. A loss is not, since its parts have both signs and it may be near 0 by chance.
   */
  public double magnitude(double value) {
    Problem problem = shared.problem;
    return problem.subscription().objective() == null
        ? Math.abs(value)
        : USUAL_LOSS * problem.capital() / shared.valuePerUnit;
  }

  /** The shares of every asset of the market after these trades. */
  public double[] shares(double[] x) {
    double[] shares = fixedTrades.clone();
    for (int i = 0; i < size; i++) {
      shares[marketIndex[i]] = x[i];
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] = shared.domains[i].shares(shared.problem.held(i), shares[i]);
    }
    return shares;
  }

  /** The allowed trades that come nearest to these shares of the market's assets. */
  public double[] tradesToward(double[] shares) {
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      int asset = marketIndex[i];
      double trade =
          (shares[asset] - shared.problem.held(asset)) / shared.domains[asset].sharesPerUnit;
      x[i] = nearest(i, Double.isNaN(trade) ? 0 : trade);
    }
    return x;
  }
}
