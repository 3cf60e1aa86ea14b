package io.rebalancer.solver.hold;

/**
 * One step of coordinate descent: the best trade x of one asset, if any two allowed trades may be
 * mixed. With h the convex hull of the asset's own terms, it minimises
 *
 * <pre>
 * h(x) + slope × (x − start) + stiffness × (x − start)²
 * </pre>
 *
 * <p>{@link BestTrade} gives the corner of h that a line of any slope touches. Two corners bracket
 * the answer, and the slope of their chord finds a corner between them, until there is none.
 */
final class RelaxedTrade {
  private static final int MAX_CHORDS = 10;

  /** Trades that differ by less weight than this count as one. */
  private static final double SAME_WEIGHT = 1e-9;

  /** A corner of h. */
  static final class Corner {
    final TradeEffects effects = new TradeEffects();
    double lots;

    /** The range of lots around it in which the costs are one line. */
    double from;

    double to;
    private double height;

    double weight() {
      return effects.weight;
    }
  }

  /** The two trades that the answer mixes. */
  Corner lower = new Corner();

  Corner upper = new Corner();

  /** The upper trade's share in the mix. */
  double share;

  private Corner spare = new Corner();
  private final BestTrade bestTrade;

  RelaxedTrade(BestTrade bestTrade) {
    this.bestTrade = bestTrade;
  }

  void find(PackedAccount account, int asset, double start, double slope, double stiffness) {
    double slopeAtZero = slope - 2 * stiffness * start;
    share = 0;
    // The best trade without mixing is near the answer, and often is it.
    touch(account, asset, slopeAtZero, stiffness, upper);
    touch(account, asset, slopeAtZero + 2 * stiffness * upper.weight(), 0, lower);
    if (Math.abs(lower.weight() - upper.weight()) < SAME_WEIGHT) {
      return;
    }
    if (Math.abs(lower.lots - upper.lots) != 1) {
      touch(account, asset, slopeAtZero + 2 * stiffness * lower.weight(), 0, upper);
    }
    if (Math.abs(lower.weight() - upper.weight()) < SAME_WEIGHT) {
      return;
    }
    if (lower.lots > upper.lots) {
      Corner larger = lower;
      lower = upper;
      upper = larger;
    }
    narrow(account, asset, slopeAtZero, stiffness);
    double weight = (chordSlope() - slopeAtZero) / (2 * stiffness);
    double exact = (weight - lower.weight()) / (upper.weight() - lower.weight());
    share = exact >= 1 ? 1 : exact > 0 ? exact : 0;
  }

  boolean isMixed() {
    return share > 0 && share < 1;
  }

  Corner nearer() {
    return share > 0.5 ? upper : lower;
  }

  /** The same as the nearer one, unless the answer is a mix. */
  Corner further() {
    return !isMixed() ? nearer() : share > 0.5 ? lower : upper;
  }

  private void narrow(PackedAccount account, int asset, double slopeAtZero, double stiffness) {
    boolean whole = !account.constants.divisible[asset];
    for (int chord = 0; chord < MAX_CHORDS && !(whole && upper.lots - lower.lots <= 1); chord++) {
      double slope = chordSlope();
      Corner between = spare;
      touch(account, asset, slope, 0, between);
      if (between.weight() < lower.weight() + SAME_WEIGHT
          || between.weight() > upper.weight() - SAME_WEIGHT) {
        return;
      }
      if (slopeAtZero + 2 * stiffness * between.weight() > slope) {
        spare = upper;
        upper = between;
      } else {
        spare = lower;
        lower = between;
      }
    }
  }

  /** The slope at which the two corners are equally good. */
  private double chordSlope() {
    return (lower.height - upper.height) / (upper.weight() - lower.weight());
  }

  private void touch(
      PackedAccount account, int asset, double slope, double stiffness, Corner corner) {
    double curvature = account.riskAversion * account.constants.risk.diagonal[asset];
    double value = bestTrade.minimise(account, asset, slope, curvature + stiffness);
    bestTrade.describe(asset, corner.effects);
    corner.lots = bestTrade.lots;
    corner.from = 0;
    corner.to = 0;
    if (corner.lots != 0) {
      TradeSegments.Segment segment = bestTrade.segment();
      corner.from = Math.max(bestTrade.low[asset], corner.lots > 0 ? segment.from : -segment.to);
      corner.to = Math.min(bestTrade.high[asset], corner.lots > 0 ? segment.to : -segment.from);
    }
    corner.height = value - (slope + stiffness * corner.weight()) * corner.weight();
  }
}
