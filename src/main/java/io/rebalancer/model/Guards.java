package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * Thresholds at which the service treats a market's prices as stale or suspect.
 *
 * @param maxPriceAgeSeconds a price is stale if it is this much older than the market's newest
 * @param maxPriceJump a price is suspect if it moves by more than this factor, up or down
 * @param maxStaleShare trading stops if more than this fraction of the assets is stale or suspect
 * @param maxSilenceSeconds trading stops if the newest price is this far behind the wall clock;
 *     null turns the check off, so that history can be replayed
 * @param maxOrderPriceAgeSeconds no order goes out on a price this far behind the wall clock
 * @param maxApprovalAgeSeconds an older allocation cannot be approved
 * @param maxApprovalMove nor can one with a price that has since moved by more than this fraction
 */
public record Guards(
    double maxPriceAgeSeconds,
    double maxPriceJump,
    double maxStaleShare,
    @Nullable Double maxSilenceSeconds,
    double maxOrderPriceAgeSeconds,
    double maxApprovalAgeSeconds,
    double maxApprovalMove) {

  public static final Guards DEFAULT = new Guards(3600, 3, 0.1, null);

  public Guards {
    Checks.nonNegative("maxPriceAgeSeconds", maxPriceAgeSeconds);
    Checks.require(maxPriceJump > 1, "maxPriceJump", maxPriceJump, "a factor above 1");
    Checks.finite("maxPriceJump", maxPriceJump);
    Checks.fraction("maxStaleShare", maxStaleShare);
    Checks.positive("maxSilenceSeconds", maxSilenceSeconds);
    Checks.positive("maxOrderPriceAgeSeconds", maxOrderPriceAgeSeconds);
    Checks.positive("maxApprovalAgeSeconds", maxApprovalAgeSeconds);
    Checks.fraction("maxApprovalMove", maxApprovalMove);
  }

  /** Guards with the default thresholds for orders and approvals. */
  public Guards(
      double maxPriceAgeSeconds,
      double maxPriceJump,
      double maxStaleShare,
      @Nullable Double maxSilenceSeconds) {
    this(maxPriceAgeSeconds, maxPriceJump, maxStaleShare, maxSilenceSeconds, 300, 3600, 0.01);
  }

  /** Returns true if the thresholds for orders and approvals are the default ones. */
  public boolean hasDefaultsForOrders() {
    return equals(new Guards(maxPriceAgeSeconds, maxPriceJump, maxStaleShare, maxSilenceSeconds));
  }
}
