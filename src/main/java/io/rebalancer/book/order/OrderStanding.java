package io.rebalancer.book.order;

/**
 * How an investor's orders stand. An allocation follows each change of it.
 *
 * @param openSince when the open orders went out, in epoch milliseconds, or 0 if none is open
 * @param failedBatches see {@link Backoff#failures}
 * @param notBefore see {@link Backoff#notBefore}
 */
public record OrderStanding(long openSince, int failedBatches, long notBefore) {
  public static final OrderStanding NONE = new OrderStanding(0, 0, 0);

  public boolean hasOpenOrders() {
    return openSince != 0;
  }
}
