package io.rebalancer.book.order;

/** How far an order has come. These names are stored, so they never change. */
public enum OrderState {
  OPEN,
  FILLED,

  /** Ended with less than all of it filled. */
  ENDED
}
