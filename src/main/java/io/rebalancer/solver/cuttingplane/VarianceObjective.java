package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Portfolio;
import io.rebalancer.solver.search.SearchResult;

/**
 * The variance w'Vw of the active weights w.
 *
 * <p>Its cuts are Kelley cuts on the square root, which is convex too: by Cauchy–Schwarz, √(w'Vw) ≥
 * (Vu)'w / √(u'Vu) at any u. They have the slope of the paper's cuts, lie deeper, and give a bound.
 */
final class VarianceObjective implements ObjectiveOracle {
  private final TradeSpace space;
  private final ActiveRisk risk;
  private final double capitalSquared;

  VarianceObjective(TradeSpace space, ActiveRisk risk) {
    this.space = space;
    this.risk = risk;
    capitalSquared = space.problem.capital() * space.problem.capital();
  }

  @Override
  public double value(double[] x, Portfolio portfolio) {
    return portfolio.variance();
  }

  @Override
  public Cut cut(Box box, double[] x, double best) {
    double[] u = risk.active(x);
    double[] product = risk.times(u);
    double variance = Cut.dot(product, u);
    // A divisor that rounding made too small would invalidate the cut, so it is rounded up.
    double root = Math.sqrt(Math.max(0, variance) + risk.roundingError(u) + Double.MIN_NORMAL);
    return Cut.under(space.vector(i -> product[i] / root), x, variance / root);
  }

  @Override
  public void report(Trace trace, Cut cut, double[] x, boolean fractional) {
    trace.gradientCut(this::gradient, x, fractional);
  }

  private double[] gradient(double[] x) {
    double[] product = risk.times(risk.active(x));
    return space.vector(i -> 2 * capitalSquared * product[i] * space.domain(i).step);
  }

  @Override
  public double floor() {
    return 0;
  }

  @Override
  public double bound(double eta, Box box, double best) {
    double root = Math.max(0, eta);
    return capitalSquared * Math.max(0, root * root - risk.mostAdded(box));
  }

  @Override
  public double allowedGap(double value, double share) {
    return share * relativeGap() * value + SearchResult.ABSOLUTE_GAP * capitalSquared;
  }

  @Override
  public double gapInEta(double eta) {
    return relativeGap() * Math.abs(eta);
  }

  private double relativeGap() {
    return space.problem.subscription().solver().relativeGap();
  }
}
