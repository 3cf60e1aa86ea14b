package io.rebalancer.solver.search;

/** The time and nodes that a solve may still use. */
public final class SearchBudget {
  /** The time limit of a solve for which none is given. */
  public static final double DEFAULT_MILLIS = 10_000;

  private final long start = System.nanoTime();
  private final long nanos;
  private final long nodeLimit;
  private long nodes;

  public SearchBudget(double millis, long nodeLimit) {
    this.nanos = (long) (millis * 1e6);
    this.nodeLimit = nodeLimit;
  }

  public void spend(long count) {
    nodes += count;
  }

  public boolean isSpent() {
    return nodes >= nodeLimit || isLate();
  }

  /** Whether the time is up. An interrupt of the thread ends it early. */
  public boolean isLate() {
    return System.nanoTime() - start >= nanos || Thread.currentThread().isInterrupted();
  }

  public long nodes() {
    return nodes;
  }

  public long nodesLeft() {
    return Math.max(0, nodeLimit - nodes);
  }

  public double millis() {
    return (System.nanoTime() - start) / 1e6;
  }

  public double millisLeft() {
    return Math.max(0, nanos / 1e6 - millis());
  }
}
