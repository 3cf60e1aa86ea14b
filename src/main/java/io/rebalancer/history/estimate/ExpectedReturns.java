package io.rebalancer.history.estimate;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;

/**
 * Yearly mean returns, shrunk towards their common mean.
 *
 * <p>The prior is that true means have a standard deviation τ around one common value. An observed
 * mean with standard error s then keeps τ² / (τ² + s²) of its distance from it: little for a
 * volatile share with a short history, and nearly all for a money-market fund.
 */
final class ExpectedReturns {

  private static final double TAU = 0.10;

  private ExpectedReturns() {}

  static double[] historical(List<Returns> returns, double periodsPerYear) {
    return returns.stream()
        .mapToDouble(asset -> StatUtils.mean(asset.known()) * periodsPerYear)
        .toArray();
  }

  static double[] shrunk(List<Returns> returns, double periodsPerYear) {
    double[] means = historical(returns, periodsPerYear);
    double[] credibility =
        returns.stream()
            .map(Returns::known)
            .mapToDouble(
                known -> StatUtils.variance(known) / known.length * periodsPerYear * periodsPerYear)
            .map(squaredError -> TAU * TAU / (TAU * TAU + squaredError))
            .toArray();
    double common = new Mean().evaluate(means, credibility);
    Arrays.setAll(means, i -> common + credibility[i] * (means[i] - common));
    return means;
  }
}
