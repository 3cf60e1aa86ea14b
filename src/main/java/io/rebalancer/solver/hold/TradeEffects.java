package io.rebalancer.solver.hold;

/**
 * What a trade in one asset adds to the sums that the loss and the rules count, as fractions of
 * capital. It may be a mix of two trades, which is how a relaxation trades part of a lot.
 */
final class TradeEffects {
  /** Below 0 for a sale. */
  double weight;

  double squaredWeight;
  double turnover;
  double fee;
  double tax;

  /** The realised gain and its tax, which is not paid from cash. Both are below 0 for a loss. */
  double gain;

  double gainsTax;

  /** 1 for a new position, and -1 for one that is closed. */
  double positions;

  /** Sets a trade that realises nothing. */
  void set(double weight, double fee, double tax, double positions) {
    this.weight = weight;
    squaredWeight = weight * weight;
    turnover = Math.abs(weight);
    this.fee = fee;
    this.tax = tax;
    gain = 0;
    gainsTax = 0;
    this.positions = positions;
  }

  /** Becomes the second trade with the given share, and the first with the rest. */
  void mix(TradeEffects first, TradeEffects second, double share) {
    weight = first.weight + share * (second.weight - first.weight);
    squaredWeight = first.squaredWeight + share * (second.squaredWeight - first.squaredWeight);
    turnover = first.turnover + share * (second.turnover - first.turnover);
    fee = first.fee + share * (second.fee - first.fee);
    tax = first.tax + share * (second.tax - first.tax);
    gain = first.gain + share * (second.gain - first.gain);
    gainsTax = first.gainsTax + share * (second.gainsTax - first.gainsTax);
    positions = first.positions + share * (second.positions - first.positions);
  }
}
