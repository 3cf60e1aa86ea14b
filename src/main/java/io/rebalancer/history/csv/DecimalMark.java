package io.rebalancer.history.csv;

/** The decimal separator. */
public enum DecimalMark {
  POINT,
  COMMA
}
