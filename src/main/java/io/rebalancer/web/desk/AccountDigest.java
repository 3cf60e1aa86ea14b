package io.rebalancer.web.desk;

import io.rebalancer.model.Policy;
import io.rebalancer.model.Unlisted;
import io.rebalancer.model.YearToDate;
import io.rebalancer.model.limit.YearlyLimit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the desk keeps in the heap of a subscription.
 *
 * @param holdings shares, each above 0
 * @param yearEndsAt when the year of {@code yearToDate} ends, in epoch milliseconds
 */
record AccountDigest(
    DeskTerms terms,
    long accountVersion,
    double cash,
    double reserve,
    PackedAmounts holdings,
    YearToDate yearToDate,
    long yearEndsAt) {

  /**
   * The part that many accounts have in common, and share one object of.
   *
   * @param modelFault why the model gives no terms, or null if it does
   * @param usedUp the yearly budgets of which next to nothing is left
   */
  record DeskTerms(
      String marketId,
      @Nullable String modelId,
      @Nullable String modelFault,
      PackedAmounts benchmark,
      Policy.Orders orders,
      Unlisted unlisted,
      boolean hasGainsTax,
      List<YearlyLimit> usedUp) {}

  /** A book starts a new year only with a price or an activity, which may come days later. */
  boolean isOfThisYear(long now) {
    return now < yearEndsAt;
  }
}
