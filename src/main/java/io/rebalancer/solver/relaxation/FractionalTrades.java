package io.rebalancer.solver.relaxation;

/**
 * A relaxed solution. Each asset's trade is a convex combination of allowed trades, of which this
 * holds the mean, the least and the greatest.
 */
public final class FractionalTrades {
  public final double[] mean;
  public final double[] least;
  public final double[] greatest;

  /** The first {@link #count} entries are the assets that combine more than one trade. */
  public final int[] assets;

  public int count;

  public FractionalTrades(int size) {
    mean = new double[size];
    least = new double[size];
    greatest = new double[size];
    assets = new int[size];
  }
}
