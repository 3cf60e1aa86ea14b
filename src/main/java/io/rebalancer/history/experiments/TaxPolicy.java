package io.rebalancer.history.experiments;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Relief;

/** The ways to treat the gains tax that the harvesting experiment compares. */
enum TaxPolicy {
  /** Gives the tax no weight, and sells the oldest lots first. */
  BLIND("Tax-blind"),
  /** Weighs the tax on gains and chooses its lots, but takes no credit for a loss. */
  AWARE("Tax-aware"),
  HARVESTING("Harvesting");

  /** The highest US federal rates, with the tax on investment income. */
  static final GainsTax US = GainsTax.of(0.408, 0.238, 30);

  static final double RISK_AVERSION = 100;
  static final double LOSS_CREDIT = 0.5;
  static final double MIN_LOSS = 0.05;

  final String label;

  TaxPolicy(String label) {
    this.label = label;
  }

  Objective objective() {
    return Objective.of(RISK_AVERSION).withTaxWeight(this == BLIND ? 0 : 1);
  }

  GainsTax gainsTax() {
    return switch (this) {
      case BLIND -> US;
      case AWARE -> US.withRelief(Relief.LEAST_TAX).withLossCredit(0);
      case HARVESTING ->
          US.withRelief(Relief.LEAST_TAX).withLossCredit(LOSS_CREDIT).withMinLoss(MIN_LOSS);
    };
  }
}
