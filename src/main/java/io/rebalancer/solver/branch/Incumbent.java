package io.rebalancer.solver.branch;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.solver.search.SearchResult;
import org.jspecify.annotations.Nullable;

/** The best feasible portfolio so far, and the least bound of everything that was pruned. */
final class Incumbent {
  /**
   * A finer gap than this could only be closed by pushing divisible assets past the rules, into
   * their tolerance. At such a gap, bounds may ignore the tolerance for up to this share of their
   * value.
   */
  private static final double FINEST_GAP = 1e-6;

  /** Two objectives this close are the same but for rounding. */
  private static final double ROUNDING = 1e-9;

  private final Problem problem;
  private final double gap;
  private final double valuePerUnit;
  private final boolean minimisesLoss;
  private final AppliedLimits applied;
  private final double absoluteGap;

  private @Nullable Portfolio best;
  private double value = Double.POSITIVE_INFINITY;
  private double cutoff = Double.POSITIVE_INFINITY;
  private double prunedBound = Double.POSITIVE_INFINITY;
  private boolean chargeCapViolated;

  Incumbent(Problem problem, double gap, double valuePerUnit) {
    this.problem = problem;
    this.gap = gap;
    this.valuePerUnit = valuePerUnit;
    minimisesLoss = problem.subscription().objective() != null;
    applied = new AppliedLimits(problem);
    absoluteGap =
        0.9 * SearchResult.ABSOLUTE_GAP * problem.capital() * problem.capital() / valuePerUnit;
  }

  /** Keeps these shares if they are better and feasible. Returns whether it did. */
  boolean offer(double[] candidate) {
    return offer(Portfolio.of(problem, candidate));
  }

  boolean offer(Portfolio portfolio) {
    double candidateValue = portfolio.objectiveValue() / valuePerUnit;
    if (candidateValue >= value) {
      return false;
    }
    checkChargeCaps(portfolio);
    if (!portfolio.violations().isEmpty()) {
      return false;
    }
    best = portfolio;
    value = candidateValue;
    cutoff = gap >= 1 ? Double.NEGATIVE_INFINITY : lessGap(value);
    return true;
  }

  /** A little less than the allowed gap is used, so that rounding cannot undo a proof. */
  private double lessGap(double objective) {
    return minimisesLoss
        ? objective
            - 0.999 * SearchResult.allowedGap(problem, objective * valuePerUnit) / valuePerUnit
        : objective * (1 - Math.max(0.999 * gap, ROUNDING)) - absoluteGap;
  }

  /** Records whether an improving portfolio exceeds the cap on fees or on taxes. */
  void checkChargeCaps(Portfolio portfolio) {
    double tolerance = Problem.TOLERANCE * problem.capital();
    chargeCapViolated |=
        portfolio.fees() > applied.maxFees() + tolerance
            || portfolio.taxes() > applied.maxTaxes() + tolerance;
  }

  boolean chargeCapViolated() {
    return chargeCapViolated;
  }

  /** The most, as a share of a bound, by which ignoring the rows' tolerance may raise it. */
  double toleranceShare() {
    boolean matters =
        !minimisesLoss
            && gap < FINEST_GAP
            && problem.market().assets().stream().anyMatch(Asset::divisible);
    return matters ? FINEST_GAP : 0;
  }

  boolean exists() {
    return best != null;
  }

  double value() {
    return value;
  }

  /**
   * A part of the search whose bound reaches this cannot improve the answer by more than the gap.
   */
  double cutoff() {
    return cutoff;
  }

  /** Records that a part of the search with this bound will not be looked at again. */
  void prune(double bound) {
    prunedBound = Math.min(prunedBound, bound);
  }

  /**
   * The threshold for reduced-cost fixing at a node with this bound. It is the cutoff only where
   * that helps much, and otherwise the incumbent's value, since an answer that used the gap cannot
   * claim to be exactly optimal.
   */
  double fixingThreshold(double bound) {
    if (value - cutoff > 0.05 * (value - bound)) {
      prune(cutoff);
      return cutoff;
    }
    return value;
  }

  /** Forgets what was pruned, as the search starts again. Returns the bound reached so far. */
  double reopen(double open) {
    double bound = Math.min(open, prunedBound);
    prunedBound = Double.POSITIVE_INFINITY;
    return bound;
  }

  /** The result, given the least bound of what is still open. */
  SearchResult result(double open) {
    if (minimisesLoss) {
      return new SearchResult(best, Math.min(value, Math.min(open, prunedBound)) * valuePerUnit);
    }
    double bound = Math.max(0, Math.min(open, prunedBound));
    if (best != null && bound >= value * (1 - 1.01 * ROUNDING) - absoluteGap) {
      return new SearchResult(best, best.variance());
    }
    return new SearchResult(best, bound * valuePerUnit);
  }
}
