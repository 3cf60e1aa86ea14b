package io.rebalancer.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why an allocation with an {@link Objective} trades or holds. The amounts are money, and compare
 * it with holding.
 *
 * @param summary the same in one sentence, for people
 * @param forcedBy the rules that holding would break, named as in {@link Violation#rule}
 * @param riskGain the fall in the cost of risk; negative if the trades add risk
 * @param returnGain the rise in the expected return, times the return's weight
 * @param feeCost the fees, times their weight
 * @param taxCost the taxes and the gains tax, times their weight; negative for a net credit
 * @param requiredBenefit what trades that no rule forces must gain after their costs. The loss of
 *     any trades includes it, so for them {@link #benefit} less this is lossIfHeld less loss.
 * @param maxBenefit proved: no trades that keep the rules gain more after their costs. It is given
 *     only for a hold.
 */
public record Explanation(
    Reason reason,
    String summary,
    List<String> forcedBy,
    double riskGain,
    double returnGain,
    double feeCost,
    double taxCost,
    double requiredBenefit,
    @Nullable Double maxBenefit) {

  /** Why the allocation trades or holds. */
  public enum Reason {
    /** It trades, because holding would break a rule. */
    FORCED,
    /** It trades, because that gains more than the required benefit. */
    WORTHWHILE,
    /** It holds, because no trades were found that gain more than the required benefit. */
    NOT_WORTHWHILE
  }

  public Explanation {
    forcedBy = List.copyOf(forcedBy);
  }

  /** What the trades gain in risk and return, less their costs. */
  public double benefit() {
    return riskGain + returnGain - feeCost - taxCost;
  }
}
