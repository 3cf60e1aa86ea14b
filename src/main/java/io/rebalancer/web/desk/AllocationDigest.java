package io.rebalancer.web.desk;

import org.jspecify.annotations.Nullable;

/**
 * What the desk keeps in the heap of an allocation that is a fault, or has trades to send.
 *
 * @param diagnosis why it has no target, or null if it has one
 * @param trades null if it has none, or the account's orders are off
 */
record AllocationDigest(
    @Nullable String diagnosis, boolean hasTrades, @Nullable UnsentTrades trades) {
  static final AllocationDigest PLAIN = new AllocationDigest(null, false, null);
  static final AllocationDigest PROPOSAL_ONLY = new AllocationDigest(null, true, null);

  /**
   * An allocation's trades. A figure that it lacks is NaN.
   *
   * @param publishedAt by the clock, in epoch milliseconds
   * @param withheld whether it warns that no orders go out for them
   * @param serviceFault that warning, if the service is the cause
   * @param tradedPrices those of the assets that it trades, in the market's currency
   * @param keptPrices those of its other positions
   */
  record UnsentTrades(
      long accountVersion,
      long publishedAt,
      boolean withheld,
      @Nullable String serviceFault,
      int count,
      double turnover,
      double benefit,
      double fees,
      double taxes,
      double gainsTax,
      PackedAmounts tradedPrices,
      PackedAmounts keptPrices) {}
}
