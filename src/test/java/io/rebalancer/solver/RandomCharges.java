package io.rebalancer.solver;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Side;
import java.util.ArrayList;
import java.util.List;

/** Charge rules of every shape, sized so that the caps of {@link RandomProblems} often bind. */
final class RandomCharges {
  private final Dice dice;
  private final List<Asset> assets;

  RandomCharges(Dice dice, List<Asset> assets) {
    this.dice = dice;
    this.assets = assets;
  }

  List<Charge> fees() {
    return dice.chance(0.3) ? List.of(rule().build(), rule().build()) : List.of(rule().build());
  }

  List<Charge> taxes() {
    List<Charge> rules = new ArrayList<>();
    if (dice.chance(0.6)) {
      rules.add(Charge.builder().gainsRate(dice.oneOf(0.05, 0.15, 0.3)).build());
    }
    if (rules.isEmpty() || dice.chance(0.4)) {
      rules.add(rule().gainsRate(dice.oneOf(0.0, 0.0, 0.1)).build());
    }
    return rules;
  }

  private Charge.Builder rule() {
    Charge.Builder rule = Charge.builder();
    for (int parts = dice.oneOf(1, 1, 2, 3); parts > 0; parts--) {
      switch (dice.below(5)) {
        case 0 -> rule.perOrder(dice.between(1, 12, 0));
        case 1 -> rule.perShare(dice.oneOf(0.005, 0.05, 0.5));
        case 2 -> rule.rate(dice.between(0.0005, 0.005, 4));
        case 3 -> rule.tiers(tiers());
        default -> rule.power(power());
      }
    }
    return rule.min(dice.chance(0.3) ? dice.between(2, 15, 0) : 0)
        .maxRate(dice.chance(0.25) ? dice.oneOf(0.002, 0.004, 0.01) : null)
        .side(dice.chance(0.25) ? dice.oneOf(Side.values()) : null)
        .symbols(dice.chance(0.2) ? List.of(assets.get(dice.below(assets.size())).symbol()) : null);
  }

  /** Rates that rise, fall or do both. */
  private List<Charge.Tier> tiers() {
    List<Charge.Tier> tiers = new ArrayList<>();
    double upTo = 0;
    for (int i = dice.below(2); i < 2; i++) {
      upTo += dice.between(500, 3000, -2);
      tiers.add(new Charge.Tier(upTo, dice.between(0, 0.008, 3)));
    }
    tiers.add(new Charge.Tier(null, dice.between(0, 0.008, 3)));
    return tiers;
  }

  private Charge.Power power() {
    double exponent = dice.oneOf(0.0, 0.3, 0.5, 0.5, 1.0, 1.5, 1.5, 2.0);
    Charge.Size of = dice.oneOf(Charge.Size.values());
    double usualSize = of == Charge.Size.LOTS ? 2 : 3000;
    return new Charge.Power(dice.between(2, 15, 1) / Math.pow(usualSize, exponent), exponent, of);
  }
}
