package io.rebalancer.history.backtest;

/** The strategies that a backtest compares. */
enum Strategy {
  REBALANCER("rebalancer", "Rebalancer"),
  /** The same book and solver with every asset divisible, and the answer rounded to lots. */
  CLASSICAL("classical", "Classical, rounded"),
  EQUAL_WEIGHTS("equalWeights", "Equal weights"),
  /** The holdings that the account starts with, or if it has none, equal weights bought once. */
  BUY_AND_HOLD("buyAndHold", "Buy and hold");

  final String key;
  final String label;

  Strategy(String key, String label) {
    this.key = key;
    this.label = label;
  }
}
