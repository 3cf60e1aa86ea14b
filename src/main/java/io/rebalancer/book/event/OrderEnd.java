package io.rebalancer.book.event;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A broker's report that the rest of an order is cancelled, rejected or expired. It comes on the
 * activity topic, but changes no account, so it is not an {@link Activity}.
 *
 * @param filledShares all the shares that were filled. Some of those fills may still be on their
 *     way.
 */
public record OrderEnd(
    String activityId,
    String investorId,
    String orderId,
    BigDecimal filledShares,
    @Nullable String reason,
    long timestamp)
    implements Event {
  /** The {@code type} field of its document. */
  public static final String TYPE = "ORDER_END";

  private static final int LONGEST_REASON = 1_000;

  public OrderEnd {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.name("orderId", orderId);
    filledShares = EventChecks.nonNegative("filledShares", filledShares);
    // Cut, and not refused: the order would stay open.
    if (reason != null && reason.codePointCount(0, reason.length()) > LONGEST_REASON) {
      reason = reason.substring(0, reason.offsetByCodePoints(0, LONGEST_REASON - 1)) + "…";
    }
  }
}
