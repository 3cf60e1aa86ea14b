package io.rebalancer.history.backtest;

import io.rebalancer.model.Subscription;
import java.util.List;

/** The strategies that a backtest compares. */
public enum Strategy {
  REBALANCER("rebalancer", "Rebalancer"),
  /** The same book and solver without the objective: see {@link PaperModel}. */
  PAPER("paper", "Paper's model"),
  /** Back to the {@link TargetWeights} at the start of each calendar period. */
  CALENDAR("calendar", "Calendar"),
  /** Back to the {@link TargetWeights} once a weight has left its band. */
  BANDS("bands", "Bands"),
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

  /** The strategies to set beside a subscription, with the Rebalancer first. */
  static List<Strategy> comparedWith(Subscription subscription) {
    return subscription.objective() == null
        ? List.of(REBALANCER, CLASSICAL, EQUAL_WEIGHTS, BUY_AND_HOLD)
        : List.of(values());
  }
}
