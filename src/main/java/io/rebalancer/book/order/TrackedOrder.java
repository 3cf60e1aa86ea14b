package io.rebalancer.book.order;

import io.rebalancer.book.event.Fill;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * An order of an open batch, with what the broker has reported so far.
 *
 * @param booked the shares of its fills that the account includes
 * @param waiting those of its fills that wait for an account
 * @param end the newest {@code ORDER_END}, while it waits for fills
 */
public record TrackedOrder(
    String orderId,
    String symbol,
    Side side,
    BigDecimal shares,
    BigDecimal booked,
    BigDecimal waiting,
    @Nullable ReportedEnd end,
    OrderState state) {
  /** Brokers round a fraction of a share, and the ledger accepts three decimal places. */
  private static final BigDecimal ROUNDING = new BigDecimal("0.0005");

  /** What is kept of an {@code ORDER_END}. */
  public record ReportedEnd(BigDecimal filledShares, @Nullable String reason, long timestamp) {}

  static TrackedOrder of(Order order) {
    return new TrackedOrder(
        order.orderId(),
        order.symbol(),
        order.side(),
        order.shares(),
        BigDecimal.ZERO,
        BigDecimal.ZERO,
        null,
        OrderState.OPEN);
  }

  boolean isOpen() {
    return state == OrderState.OPEN;
  }

  boolean matches(Fill fill) {
    return symbol.equals(fill.symbol()) && side == fill.side();
  }

  TrackedOrder plus(BigDecimal moreBooked, BigDecimal moreWaiting) {
    return new TrackedOrder(
        orderId,
        symbol,
        side,
        shares,
        booked.add(moreBooked),
        waiting.add(moreWaiting),
        end,
        state);
  }

  TrackedOrder with(ReportedEnd report) {
    return end != null && report.timestamp() < end.timestamp()
        ? this
        : new TrackedOrder(orderId, symbol, side, shares, booked, waiting, report, state);
  }

  /** An ended order no longer needs its report, whose reason may be long. */
  TrackedOrder withoutEndedReport() {
    return isOpen()
        ? this
        : new TrackedOrder(orderId, symbol, side, shares, booked, waiting, null, state);
  }

  BigDecimal filled(boolean hasAccount) {
    return hasAccount ? booked : booked.add(waiting);
  }

  boolean isOverfilledBy(BigDecimal filled) {
    return filled.subtract(shares).compareTo(slack(shares)) > 0;
  }

  /**
   * Returns the order as ended, if the reports so far end it.
   *
   * @param split whether its shares have split since it was sent. Brokers differ on whether they
   *     adjust an order then, so only an {@code ORDER_END} tells when it is done.
   */
  TrackedOrder settled(boolean hasAccount, boolean split) {
    BigDecimal filled = filled(hasAccount);
    boolean whole = reaches(filled, shares);
    boolean ended = end == null ? whole && !split : reaches(filled, end.filledShares());
    return isOpen() && ended
        ? new TrackedOrder(
            orderId,
            symbol,
            side,
            shares,
            booked,
            waiting,
            end,
            whole ? OrderState.FILLED : OrderState.ENDED)
        : this;
  }

  private static boolean reaches(BigDecimal filled, BigDecimal wanted) {
    return wanted.subtract(filled).compareTo(slack(wanted)) <= 0;
  }

  /**
   * Whole shares are exact. A fraction may be rounded, but never by more than a hundredth of it.
   */
  private static BigDecimal slack(BigDecimal shares) {
    return shares.stripTrailingZeros().scale() <= 0
        ? BigDecimal.ZERO
        : ROUNDING.min(shares.movePointLeft(2));
  }
}
