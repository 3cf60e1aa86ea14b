package io.rebalancer.model.tax;

import java.util.Arrays;

/**
 * Finds the breakpoints of a {@link GainsCurve} by selling one lot after another.
 *
 * <p>Suppose that t shares of the current lot are sold, after earlier lots with L shares at a loss.
 * The replacements still held are P shares of later lots, and the rest r of the current lot if it
 * is a replacement itself. Then:
 *
 * <ul>
 *   <li>the first min(L, P + r) of the earlier loss shares are washed;
 *   <li>they take replacements oldest first, so with A of the P older than the current lot, they
 *       use min(r, max(0, L − A)) of its rest, and the others from P;
 *   <li>if the current lot is at a loss, its t shares are washed by what is then left of P.
 * </ul>
 *
 * <p>Each of these is linear in t between a few points, and those are the breakpoints.
 */
final class GainsCurveBuilder {
  private final double[] held;
  private final double[] gainPerShare;
  private final double[] taxPerShare;
  private final int[] order;

  /** Each lot's rank among the replacements, from 1 for the oldest; 0 if it is none. */
  private final int[] rank;

  /** A Fenwick tree of the replacement shares in the later lots, by rank. */
  private final double[] replacementTree;

  // Running totals over the earlier lots that were at a loss. Entry 0 is before the first.
  private final double[] lossShares;
  private final double[] lossGain;
  private final double[] lossTax;
  private int losses;

  // Totals over all the earlier lots, before any wash.
  private double sold;
  private double gain;
  private double tax;

  // The breakpoints found so far.
  private double[] shares;
  private double[] gains;
  private double[] taxes;
  private int size = 1;

  GainsCurveBuilder(LotTable lots) {
    held = lots.shares;
    taxPerShare = lots.taxPerShare;
    order = lots.orderOfSale();
    int count = held.length;
    gainPerShare = new double[count];
    rank = new int[count];
    int replacements = 0;
    for (int j = 0; j < count; j++) {
      gainPerShare[j] = lots.price - lots.basis[j];
      rank[j] = lots.replacement[j] ? ++replacements : 0;
    }
    replacementTree = new double[replacements + 1];
    for (int j = 0; j < count; j++) {
      addReplacement(j, held[j]);
    }
    lossShares = new double[count + 1];
    lossGain = new double[count + 1];
    lossTax = new double[count + 1];
    shares = new double[count + 1];
    gains = new double[count + 1];
    taxes = new double[count + 1];
  }

  GainsCurve build() {
    int unsoldReplacements = replacementTree.length - 1;
    for (int lot : order) {
      double lotShares = held[lot];
      addReplacement(lot, -lotShares);
      unsoldReplacements -= rank[lot] > 0 ? 1 : 0;
      double later = unsoldReplacements == 0 ? 0 : replacementsUpTo(replacementTree.length - 1);
      double older = rank[lot] > 0 ? Math.min(later, replacementsUpTo(rank[lot])) : later;
      for (double taken : breakpoints(lot, later, older)) {
        if (taken > 0 && taken < lotShares) {
          addPoint(lot, taken, later, older);
        }
      }
      addPoint(lot, lotShares, later, older);
      finishLot(lot, lotShares);
    }
    return new GainsCurve(
        Arrays.copyOf(shares, size), Arrays.copyOf(gains, size), Arrays.copyOf(taxes, size));
  }

  /** Every t at which a slope may change, in order. Some lie outside the lot. */
  private double[] breakpoints(int lot, double later, double older) {
    double earlierLoss = lossShares[losses];
    if (rank[lot] == 0) {
      return gainPerShare[lot] < 0 ? new double[] {later - earlierLoss} : new double[0];
    }
    double lotShares = held[lot];
    // The washed shares end within the earlier loss lots from this one to that one.
    int first = lossLotsWithin(later);
    int last = lossLotsWithin(later + lotShares);
    double[] points = new double[last - first + 1 + (gainPerShare[lot] < 0 ? 3 : 0)];
    for (int k = first; k <= last; k++) {
      points[k - first] = later + lotShares - lossShares[k];
    }
    if (gainPerShare[lot] < 0) {
      double wanted = Math.max(0, earlierLoss - older);
      points[points.length - 3] = lotShares - wanted;
      points[points.length - 2] = later - earlierLoss + wanted;
      points[points.length - 1] = (later - earlierLoss + lotShares) / 2;
    }
    Arrays.sort(points);
    return points;
  }

  private void addPoint(int lot, double taken, double later, double older) {
    if (sold + taken <= shares[size - 1]) {
      return;
    }
    double earlierLoss = lossShares[losses];
    double rest = rank[lot] > 0 ? held[lot] - taken : 0;
    double washedEarlier = Math.min(earlierLoss, later + rest);
    double usedOfRest = Math.min(rest, Math.max(0, earlierLoss - older));
    double laterLeft = Math.max(0, later - (washedEarlier - usedOfRest));
    double counted = gainPerShare[lot] < 0 ? Math.max(0, taken - laterLeft) : taken;
    if (size == shares.length) {
      shares = Arrays.copyOf(shares, 2 * size);
      gains = Arrays.copyOf(gains, 2 * size);
      taxes = Arrays.copyOf(taxes, 2 * size);
    }
    shares[size] = sold + taken;
    gains[size] = gain - ofFirstLosses(lossGain, washedEarlier) + counted * gainPerShare[lot];
    taxes[size] = tax - ofFirstLosses(lossTax, washedEarlier) + counted * taxPerShare[lot];
    size++;
  }

  private void finishLot(int lot, double lotShares) {
    sold += lotShares;
    gain += lotShares * gainPerShare[lot];
    tax += lotShares * taxPerShare[lot];
    if (gainPerShare[lot] < 0) {
      lossShares[losses + 1] = lossShares[losses] + lotShares;
      lossGain[losses + 1] = lossGain[losses] + lotShares * gainPerShare[lot];
      lossTax[losses + 1] = lossTax[losses] + lotShares * taxPerShare[lot];
      losses++;
    }
  }

  /** A running total's value at this many of the earlier loss shares. */
  private double ofFirstLosses(double[] total, double count) {
    int k = lossLotsWithin(count);
    if (k == losses || count <= lossShares[k]) {
      return total[k];
    }
    double part = (count - lossShares[k]) / (lossShares[k + 1] - lossShares[k]);
    return total[k] + part * (total[k + 1] - total[k]);
  }

  /** The number of earlier loss lots that lie wholly within this many of their first shares. */
  private int lossLotsWithin(double count) {
    int found = Arrays.binarySearch(lossShares, 0, losses + 1, count);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  private void addReplacement(int lot, double change) {
    for (int node = rank[lot]; node > 0 && node < replacementTree.length; node += node & -node) {
      replacementTree[node] += change;
    }
  }

  private double replacementsUpTo(int lastRank) {
    double sum = 0;
    for (int node = lastRank; node > 0; node -= node & -node) {
      sum += replacementTree[node];
    }
    return Math.max(0, sum);
  }
}
