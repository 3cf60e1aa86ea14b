package io.rebalancer.model;

/**
 * How far prices alone may push an account past a limit before that forces a trade. If the account
 * misses a limit by no more than this, the limit moves to where the account stands. Otherwise it
 * applies in full, so no trade makes a breach or widens one.
 *
 * @param weight for the limits on the weights of positions, groups and cash
 * @param expectedReturn for the target return; a document calls it {@code return}
 */
public record Tolerance(double weight, double expectedReturn) {
  public static final Tolerance NONE = new Tolerance(0, 0);

  public Tolerance {
    Checks.fraction("weight", weight);
    Checks.fraction("return", expectedReturn);
  }
}
