package io.rebalancer.model;

/** The direction of a trade. */
public enum Side {
  BUY,
  SELL
}
