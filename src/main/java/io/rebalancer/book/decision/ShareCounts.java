package io.rebalancer.book.decision;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Market;
import io.rebalancer.model.Position;
import io.rebalancer.model.Problem;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers of shares by symbol, in a form that is small enough to keep for every investor. */
public final class ShareCounts {
  /** A broker rounds a fill of a divisible asset, so it may be off by this share of the capital. */
  private static final double DIVISIBLE_TOLERANCE = 1e-6;

  private final String[] symbols;
  private final double[] counts;

  /** The arrays are not copied, so the caller must not change them. */
  public ShareCounts(String[] symbols, double[] counts) {
    this.symbols = symbols;
    this.counts = counts;
  }

  static ShareCounts of(List<Position> positions) {
    ShareCounts shares =
        new ShareCounts(new String[positions.size()], new double[positions.size()]);
    for (int i = 0; i < positions.size(); i++) {
      shares.symbols[i] = positions.get(i).symbol();
      shares.counts[i] = positions.get(i).shares();
    }
    return shares;
  }

  public int size() {
    return symbols.length;
  }

  public String symbol(int index) {
    return symbols[index];
  }

  public double count(int index) {
    return counts[index];
  }

  /** In asset order, without the symbols that the market lacks. */
  double[] inAssetOrder(Market market) {
    double[] inOrder = new double[market.size()];
    for (int i = 0; i < symbols.length; i++) {
      int index = market.indexOf(symbols[i]);
      if (index >= 0) {
        inOrder[index] = counts[i];
      }
    }
    return inOrder;
  }

  boolean areHeld(Problem problem) {
    double[] wanted = inAssetOrder(problem.market());
    for (int i = 0; i < wanted.length; i++) {
      double miss = Math.abs(wanted[i] - problem.held(i));
      boolean near =
          problem.market().asset(i).divisible()
              && miss * problem.price(i) <= DIVISIBLE_TOLERANCE * problem.capital();
      if (miss > Problem.NO_SHARES + 4 * Math.ulp(wanted[i]) && !near) {
        return false;
      }
    }
    return true;
  }

  ShareCounts adjustedFor(String symbol, StockSplit split) {
    double[] scaled = counts.clone();
    int index = Arrays.asList(symbols).indexOf(symbol);
    if (index >= 0) {
      scaled[index] = split.shares(BigDecimal.valueOf(counts[index])).doubleValue();
    }
    return new ShareCounts(symbols, scaled);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ShareCounts shares
        && Arrays.equals(symbols, shares.symbols)
        && Arrays.equals(counts, shares.counts);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(symbols) + Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    return Arrays.toString(symbols) + Arrays.toString(counts);
  }
}
