package io.rebalancer.solver;

/**
 * The most that a caller lets one solve use. A subscription's own limits apply too, and the tighter
 * one wins.
 */
public record Effort(double millis, long nodes) {
  public static final Effort UNLIMITED = new Effort(Double.POSITIVE_INFINITY, Long.MAX_VALUE);

  public Effort {
    if (!(millis >= 0) || nodes < 0) {
      throw new IllegalArgumentException(
          "An effort of " + millis + " ms and " + nodes + " nodes must be 0 or more of each");
    }
  }

  public static Effort ofMillis(double millis) {
    return new Effort(millis, Long.MAX_VALUE);
  }

  /** An effort that gives the same answer on every run. */
  public static Effort ofNodes(long nodes) {
    return new Effort(Double.POSITIVE_INFINITY, nodes);
  }
}
