package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.search.SearchResult;
import org.jspecify.annotations.Nullable;

/**
 * The loss of an {@link Objective}. Here η is the loss as a fraction of capital:
 *
 * <pre>
 * η = riskAversion × w'Vw − returnWeight × expectedReturn + Σ priced chargesᵢ(xᵢ) + minBenefit
 * </pre>
 *
 * <p>A cut is the tangent of the first two terms, which are convex, plus a plane under the charges,
 * which include the gains tax and so may be negative. That plane holds only in the box for which it
 * was made, and so does the cut.
 *
 * <p>The cuts count minBenefit at every point, so they bound every portfolio but the one that does
 * not trade. {@link StageTwo} visits that one first.
 */
final class LossObjective implements ObjectiveOracle {
  private final TradeSpace space;
  private final ActiveRisk risk;
  private final double riskAversion;
  private final SeparableCost charges;
  private final boolean pricesCharges;

  /** The least that the charges can be: the credit on the best harvest of every holding. */
  private final double leastCharges;

  /** The return's term and minBenefit, which together are constant + linear'x. */
  private final double constant;

  private final double[] linear;

  LossObjective(TradeSpace space, ActiveRisk risk, Objective objective) {
    this.space = space;
    this.risk = risk;
    Subscription terms = space.problem.subscription();
    riskAversion = objective.riskAversion();
    GainsEnvelope gainsTax = GainsEnvelope.ofTax(space.problem, objective.taxWeight());
    charges = SeparableCost.priced(space, objective, gainsTax);
    leastCharges = gainsTax.least();
    pricesCharges =
        (objective.feeWeight() > 0 && !terms.fees().isEmpty())
            || (objective.taxWeight() > 0
                && (!terms.taxes().isEmpty() || terms.gainsTax() != null));
    linear = space.vector(i -> -terms.returnWeight() * space.excessReturn(i));
    constant =
        objective.minBenefit()
            - terms.returnWeight() * space.problem.market().cashReturn()
            + Cut.dot(linear, space.vector(i -> space.domain(i).held));
  }

  @Override
  public double value(double[] x, Portfolio portfolio) {
    return portfolio.objectiveValue();
  }

  @Override
  public Cut cut(Box box, double[] x, double best) {
    double[] u = risk.active(x);
    double[] product = risk.times(u);
    SeparableCost.Plane plane = charges.under(box, x);
    double height =
        riskAversion * Cut.dot(product, u)
            + constant
            + Cut.dot(linear, x)
            + plane.intercept
            + Cut.dot(plane.slope, x);
    return Cut.underInUnitsOfEta(
        space.vector(i -> 2 * riskAversion * product[i] + linear[i] + plane.slope[i]), x, height);
  }

  @Override
  public boolean hasLocalCuts() {
    return pricesCharges;
  }

  @Override
  public @Nullable BoxSplit split(Box box, double[] x) {
    return charges.split(box, x);
  }

  @Override
  public void report(Trace trace, Cut cut, double[] x, boolean fractional) {
    trace.lossCut(cut, fractional);
  }

  @Override
  public double floor() {
    return constant + space.box().least(linear) + leastCharges;
  }

  @Override
  public double bound(double eta, Box box, double best) {
    return space.problem.capital() * (eta - riskAversion * risk.mostAdded(box));
  }

  @Override
  public double allowedGap(double value, double share) {
    return share * SearchResult.allowedGap(space.problem, value);
  }

  @Override
  public double gapInEta(double eta) {
    return allowedGap(eta * space.problem.capital(), 1) / space.problem.capital();
  }
}
