package io.rebalancer.solver.hold;

import io.rebalancer.solver.hold.CouplingRows.CouplingRow;
import io.rebalancer.solver.hold.RelaxedTrade.Corner;
import java.util.Arrays;

/**
 * Looks for good trades within the rules near a relaxation, by choosing one of the two trades that
 * it mixes for each asset. It is a heuristic, whose result the model's own formulas must check.
 */
final class LotRounding {
  private static final int MAX_TRADES = 64;

  /** What a unit of a row's excess costs, so that keeping the rows comes first. */
  private static final double EXCESS_PRICE = 1e6;

  private static final class Choice {
    int asset;
    double lots;
    double otherLots;
    TradeEffects effects = new TradeEffects();
    TradeEffects other = new TradeEffects();

    /** This asset's entry of Rt. */
    double pull;
  }

  private final PricedAccount priced;
  private final CouplingRows rows;
  private final Choice[] choices = new Choice[MAX_TRADES];
  private int count;
  private double[] excess = {};

  LotRounding(PricedAccount priced, CouplingRows rows) {
    this.priced = priced;
    this.rows = rows;
    Arrays.setAll(choices, c -> new Choice());
  }

  void clear() {
    count = 0;
  }

  /** Starts the asset at the nearer trade. The two may be the same. */
  void add(int asset, Corner nearer, Corner further) {
    if (count < MAX_TRADES) {
      Choice choice = choices[count];
      choice.asset = asset;
      choice.lots = nearer.lots;
      choice.otherLots = further.lots;
      choice.effects.mix(nearer.effects, nearer.effects, 0);
      choice.other.mix(further.effects, further.effects, 0);
    }
    count++;
  }

  /** Returns how the trades that it finds change loss / capital, or infinity if it finds none. */
  double round(PackedAccount account) {
    if (count > MAX_TRADES) {
      return Double.POSITIVE_INFINITY;
    }
    double change = start(account);
    for (int switches = 0; switches < count; switches++) {
      Choice best = null;
      double bestMerit = 0;
      for (int c = 0; c < count; c++) {
        Choice choice = choices[c];
        if (choice.lots != choice.otherLots) {
          double merit = lossOfSwitch(account, choice) + EXCESS_PRICE * excessOfSwitch(choice);
          best = merit < bestMerit ? choice : best;
          bestMerit = Math.min(merit, bestMerit);
        }
      }
      if (best == null) {
        break;
      }
      change += lossOfSwitch(account, best);
      switchOver(account, best);
    }
    for (int r = 0; r < rows.count(); r++) {
      if (excess[r] > 0) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return change;
  }

  /** The trades that the last call found, in lots by asset. */
  double[] lots(int size) {
    double[] lots = new double[size];
    for (int c = 0; c < count; c++) {
      lots[choices[c].asset] = choices[c].lots;
    }
    return lots;
  }

  private double start(PackedAccount account) {
    if (excess.length < rows.count()) {
      excess = new double[rows.count()];
    }
    for (int r = 0; r < rows.count(); r++) {
      excess[r] = Headroom.SLACK - rows.get(r).room;
    }
    double change = 0;
    for (int c = 0; c < count; c++) {
      Choice choice = choices[c];
      choice.pull = 0;
      for (int d = 0; d < count; d++) {
        choice.pull +=
            account.constants.risk.entry(choice.asset, choices[d].asset)
                * choices[d].effects.weight;
      }
      change +=
          priced.ownLoss(account, choice.asset, choice.effects)
              + account.riskAversion * choice.pull * choice.effects.weight;
      for (int r = 0; r < rows.count(); r++) {
        excess[r] += rows.get(r).use(choice.asset, choice.effects);
      }
    }
    return change;
  }

  private double lossOfSwitch(PackedAccount account, Choice choice) {
    double move = choice.other.weight - choice.effects.weight;
    double own = account.constants.risk.entry(choice.asset, choice.asset);
    return priced.ownLoss(account, choice.asset, choice.other)
        - priced.ownLoss(account, choice.asset, choice.effects)
        + account.riskAversion * move * (2 * choice.pull + own * move);
  }

  private double excessOfSwitch(Choice choice) {
    double sum = 0;
    for (int r = 0; r < rows.count(); r++) {
      sum += Math.max(0, excess[r] + useOfSwitch(r, choice)) - Math.max(0, excess[r]);
    }
    return sum;
  }

  private double useOfSwitch(int index, Choice choice) {
    CouplingRow row = rows.get(index);
    return row.use(choice.asset, choice.other) - row.use(choice.asset, choice.effects);
  }

  private void switchOver(PackedAccount account, Choice choice) {
    double move = choice.other.weight - choice.effects.weight;
    for (int c = 0; c < count; c++) {
      choices[c].pull += account.constants.risk.entry(choice.asset, choices[c].asset) * move;
    }
    for (int r = 0; r < rows.count(); r++) {
      excess[r] += useOfSwitch(r, choice);
    }
    TradeEffects effects = choice.effects;
    choice.effects = choice.other;
    choice.other = effects;
    double lots = choice.lots;
    choice.lots = choice.otherLots;
    choice.otherLots = lots;
  }
}
