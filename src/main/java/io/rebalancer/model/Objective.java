package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * Prices risk, return, fees and taxes in money, so that the solver trades only when that pays. With
 * capital C it minimises
 *
 * <pre>
 * loss = riskAversion × variance / C − returnWeight × expectedReturn × C
 *      + feeWeight × fees + taxWeight × (taxes + gains tax) + minBenefit × C, if there is any trade
 * </pre>
 *
 * @param riskAversion about 1 to 5 for a whole portfolio, and 25 to 100 for tracking a benchmark
 * @param returnWeight null stands for 0 with a target return or a benchmark, and for 1 without
 * @param feeWeight 1 asks a trade to pay for its fees within the market's period, and 4 within a
 *     quarter of it
 * @param minBenefit the fraction of capital that a rebalance must gain after its costs, unless a
 *     rule forces it
 */
public record Objective(
    double riskAversion,
    @Nullable Double returnWeight,
    double feeWeight,
    double taxWeight,
    double minBenefit) {

  public Objective {
    Checks.positive("riskAversion", riskAversion);
    Checks.nonNegative("returnWeight", returnWeight);
    Checks.nonNegative("feeWeight", feeWeight);
    Checks.nonNegative("taxWeight", taxWeight);
    Checks.fraction("minBenefit", minBenefit);
  }

  /** An objective that counts fees and taxes in full, with a minimum benefit of 0.0001. */
  public static Objective of(double riskAversion) {
    return new Objective(riskAversion, null, 1, 1, 1e-4);
  }

  public Objective withReturnWeight(@Nullable Double weight) {
    return new Objective(riskAversion, weight, feeWeight, taxWeight, minBenefit);
  }

  public Objective withFeeWeight(double weight) {
    return new Objective(riskAversion, returnWeight, weight, taxWeight, minBenefit);
  }

  public Objective withTaxWeight(double weight) {
    return new Objective(riskAversion, returnWeight, feeWeight, weight, minBenefit);
  }

  public Objective withMinBenefit(double fraction) {
    return new Objective(riskAversion, returnWeight, feeWeight, taxWeight, fraction);
  }
}
