package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Problem;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/**
 * One number in a subscription that a remedy may change.
 *
 * @param at the problem with another value
 * @param explore tells a search which ranges to look in
 * @param advice the change in words, to follow "you could"
 */
record RemedyParameter(
    double given,
    Scale scale,
    DoubleFunction<Problem> at,
    Consumer<RemedySearch> explore,
    DoubleFunction<String> advice) {

  /** A remedy has so many decimals, and is sought to within so many units of the last. */
  record Scale(int decimals, long resolution) {
    static final Scale COUNT = new Scale(0, 1);
    static final Scale FRACTION = new Scale(6, 20);
    static final Scale CAP = new Scale(7, 5);

    static Scale money(double capital) {
      int decimals = Math.max(capital > 1e13 ? -3 : 2, 5 - (int) Math.log10(capital));
      return new Scale(decimals, Math.max(1, (long) (1e-5 * capital * Math.pow(10, decimals))));
    }
  }
}
