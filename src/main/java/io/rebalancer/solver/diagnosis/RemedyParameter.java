package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Problem;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/**
 * One number in a subscription that a remedy may change.
 *
 * @param problemAt the problem with another value
 * @param searchRanges tells a search which ranges to look in
 * @param advice the change in words, to follow "you could"
 */
record RemedyParameter(
    double given,
    DecimalGrid grid,
    DoubleFunction<Problem> problemAt,
    Consumer<RemedySearch> searchRanges,
    DoubleFunction<String> advice) {

  /** A remedy has so many decimals, and is sought to within so many units of the last. */
  record DecimalGrid(int decimals, long resolution) {
    static final DecimalGrid COUNT = new DecimalGrid(0, 1);
    static final DecimalGrid FRACTION = new DecimalGrid(6, 20);
    static final DecimalGrid CAP = new DecimalGrid(7, 5);

    static DecimalGrid money(double capital) {
      int decimals = Math.max(capital > 1e13 ? -3 : 2, 5 - (int) Math.log10(capital));
      return new DecimalGrid(
          decimals, Math.max(1, (long) (1e-5 * capital * Math.pow(10, decimals))));
    }
  }
}
