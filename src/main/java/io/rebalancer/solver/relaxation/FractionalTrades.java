package io.rebalancer.solver.relaxation;

/** For each asset, the mean of the trades that a relaxation mixes, and the outermost two. */
public final class FractionalTrades {
  public final double[] mean;
  public final double[] least;
  public final double[] greatest;

  /** The first {@link #count} entries are the assets that mix more than one trade. */
  public final int[] assets;

  public int count;

  public FractionalTrades(int size) {
    mean = new double[size];
    least = new double[size];
    greatest = new double[size];
    assets = new int[size];
  }
}
