package io.rebalancer.model;

import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Shares that were sold at a loss and have not been replaced, so that a purchase could still wash
 * it. Only the service's ledger uses it: the solver goes by {@link Subscription#lossSales}.
 *
 * @param activityId that of the sale, whose realised gain a wash restates; null if unknown
 * @param lotId that of the lot that was sold; null if unknown
 * @param sold the time of the sale, with the offset of the market's time zone
 * @param loss the total for these shares, above 0
 * @param daysHeld the days that a replacement adds to its holding period
 */
public record WashableLoss(
    String symbol,
    @Nullable String activityId,
    @Nullable String lotId,
    OffsetDateTime sold,
    double shares,
    double loss,
    long daysHeld) {
  private static final long MAX_DAYS_HELD = 3_660_000;

  public WashableLoss {
    Checks.name("symbol", symbol);
    Checks.name("activityId", activityId);
    Checks.name("lotId", lotId);
    Checks.date("sold", sold.toLocalDate());
    Checks.positive("shares", shares);
    Checks.positive("loss", loss);
    Checks.require(
        daysHeld >= 0 && daysHeld <= MAX_DAYS_HELD,
        "daysHeld",
        (double) daysHeld,
        "from 0 to " + MAX_DAYS_HELD);
  }
}
