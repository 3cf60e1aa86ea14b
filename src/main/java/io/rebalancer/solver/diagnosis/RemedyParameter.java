package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Problem;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/**
 * One number in a subscription that a remedy may change.
 *
 * @param given its current value
 * @param problemAt returns the problem with another value
 * @param searchRanges runs a search over each range in which a remedy may lie
 * @param advice describes a new value as an instruction, such as "lower the target return to 7%"
 */
record RemedyParameter(
    double given,
    DecimalGrid grid,
    DoubleFunction<Problem> problemAt,
    Consumer<RemedySearch> searchRanges,
    DoubleFunction<String> advice) {

  /**
   * The values that a remedy may take.
   *
   * @param decimals the number of decimal places; one unit in the last place is a tick
   * @param resolution the search finds the nearest value to within this many ticks
   */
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
