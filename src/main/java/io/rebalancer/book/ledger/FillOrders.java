package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderIds;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The order that a fill in a journal belongs to, and what follows for its date. */
final class FillOrders {
  /** Covers a wrong time zone, and a date without a time. */
  private static final long SLOWEST_CLOCK_MILLIS = Duration.ofDays(2).toMillis();

  private FillOrders() {}

  /** A corrected fill that names no order belongs to that of the fill it replaces. */
  static @Nullable String orderIdOf(Activity sent, Map<String, JournalEntry> byId) {
    Activity each = sent;
    // Counted, since corrections may name each other in a circle.
    for (int left = byId.size(); left > 0 && each instanceof Correction correction; left--) {
      if (!(correction.activity() instanceof Fill fill) || fill.orderId() != null) {
        break;
      }
      JournalEntry replaced = byId.get(correction.replaces());
      if (replaced == null) {
        break;
      }
      each = replaced.sent();
    }
    return (each instanceof Correction correction ? correction.activity() : each)
            instanceof Fill fill
        ? fill.orderId()
        : null;
  }

  /**
   * Dates a fill at the time of its order, if a slow or coarse clock has put it earlier. It would
   * otherwise count before the account, the split or the purchase that led to the order.
   */
  static Activity notBeforeItsOrder(Activity sent, Map<String, JournalEntry> byId, long now) {
    String orderId = orderIdOf(sent, byId);
    long sentAt = orderId == null ? Long.MIN_VALUE : OrderIds.sentAt(orderId);
    // One foreign id in 240,000 passes for ours, but hardly with a time that fits.
    boolean fits =
        sentAt <= now + ClockSkew.MAX_AHEAD_MILLIS
            && sentAt <= sent.timestamp() + SLOWEST_CLOCK_MILLIS;
    return fits && sent.timestamp() < sentAt ? sent.withTimestamp(sentAt) : sent;
  }
}
