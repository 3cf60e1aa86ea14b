package io.rebalancer.model.internal;

/** The bounds on the values of every document and event. */
public final class InputRange {
  /** Far above any real amount, yet small enough that a variance of such amounts stays finite. */
  public static final double LARGEST_AMOUNT = 1e18;

  /** The most characters in an id, a symbol or any other name. */
  public static final int LONGEST_NAME = 256;

  /** Published index weights are rounded, so their sum may be a little above 1. */
  public static final double LARGEST_WEIGHT_SUM = 1.01;

  private InputRange() {}
}
