package io.rebalancer.model;

/** What to do about a holding that the market does not list. */
public enum Unlisted {
  /** Give no allocation until the market lists it. */
  WAIT,
  /** Leave it outside the capital and untraded, and name it in the allocation's warnings. */
  IGNORE
}
