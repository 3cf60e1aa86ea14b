package io.rebalancer.process.trial;

import java.util.List;

/**
 * The size of a fault trial.
 *
 * @param sample the most decisions to solve again
 * @param seed fixes the accounts and the random draws, but not the processes' timing
 */
public record TrialPlan(
    int accounts, List<List<Fault>> rounds, Timeouts timeouts, int sample, long seed) {
  /** Those of a consumer's session and of a transaction. Most faults last until one has passed. */
  public record Timeouts(int sessionMillis, int transactionMillis) {}
}
