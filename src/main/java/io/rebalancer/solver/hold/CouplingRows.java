package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Limits;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;
import java.util.Map;

/**
 * The rules that tie assets together, each as "what the trades use is at most the room". An account
 * has the same rows, in the same order, at all prices.
 */
final class CouplingRows {
  /** What a row counts besides its linear part, and about how much a traded weight of 1 uses. */
  enum RowKind {
    LINEAR(0),
    /** Fees and taxes, which are paid from cash. */
    CASH(0),
    FEES(0.002),
    TAXES(0.02),
    /** Net realised gains, in which a loss makes room. */
    GAINS(0.2),
    TURNOVER(1),
    POSITIONS(30);

    final double usualUse;

    RowKind(double usualUse) {
      this.usualUse = usualUse;
    }
  }

  /** It uses sign × coefficients'trades, plus what its kind counts. */
  static final class CouplingRow {
    RowKind kind = RowKind.LINEAR;
    double[] coefficients = {};
    double sign;
    double room;

    /** About how much a traded weight of 1 uses. */
    double scale;

    double use(int asset, TradeEffects effects) {
      double linear = sign * coefficients[asset] * effects.weight;
      return switch (kind) {
        case LINEAR -> linear;
        case CASH -> linear + effects.fee + effects.tax;
        case FEES -> effects.fee;
        case TAXES -> effects.tax;
        case GAINS -> effects.gain;
        case TURNOVER -> effects.turnover;
        case POSITIONS -> effects.positions;
      };
    }
  }

  private CouplingRow[] rows = {};
  private int count;
  private boolean breached;

  int count() {
    return count;
  }

  CouplingRow get(int index) {
    return rows[index];
  }

  /** Returns false if holding may break a rule. */
  boolean load(PackedAccount account, PricedAccount priced) {
    count = 0;
    breached = false;
    addCash(account, priced);
    addTargetReturn(account, priced);
    addSpending(account, priced);
    addPositions(account, priced);
    addGroups(account, priced);
    return !breached;
  }

  private void addCash(PackedAccount account, PricedAccount priced) {
    Limits limits = account.limits;
    double[] ones = account.constants.ones;
    double cash = account.freeCash / priced.capital;
    double least = requireNonNullElse(limits.minCash(), 0.0);
    add(RowKind.CASH, ones, 1, Headroom.of(cash - least, account.weightTolerance));
    if (limits.maxCash() != null) {
      add(RowKind.LINEAR, ones, -1, Headroom.of(limits.maxCash() - cash, account.weightTolerance));
    }
  }

  private void addTargetReturn(PackedAccount account, PricedAccount priced) {
    if (!Double.isNaN(account.targetExcessReturn)) {
      MarketConstants market = account.constants;
      double excess = Vectors.dot(market.excessReturn, priced.weight, market.size);
      double room = Headroom.of(excess - account.targetExcessReturn, account.returnTolerance);
      add(RowKind.LINEAR, market.excessReturn, -1, room).scale =
          Math.max(1e-6, market.maxExcessReturn / 2);
    }
  }

  private void addSpending(PackedAccount account, PricedAccount priced) {
    double maxTurnover =
        account.limits.maxTurnover() == null
            ? Double.POSITIVE_INFINITY
            : account.limits.maxTurnover();
    addCap(RowKind.FEES, account.feeCap, account.feesLeft / priced.capital, account);
    addCap(RowKind.TAXES, account.taxCap, account.taxesLeft / priced.capital, account);
    addCap(RowKind.TURNOVER, maxTurnover, account.turnoverLeft / priced.capital, account);
    PackedLots lots = account.lots;
    if (lots != null && lots.gainsTax != null) {
      addCap(RowKind.GAINS, Double.POSITIVE_INFINITY, lots.gainsLeft / priced.capital, account);
    }
  }

  private void addCap(RowKind kind, double cap, double leftThisYear, PackedAccount account) {
    double room = cap < leftThisYear ? cap : leftThisYear;
    if (room < Double.POSITIVE_INFINITY) {
      add(kind, account.constants.zeros, 0, room).scale = kind.usualUse;
    }
  }

  private void addPositions(PackedAccount account, PricedAccount priced) {
    Integer most = account.limits.maxPositions();
    if (most != null) {
      int room = most;
      for (int i : account.assets) {
        room -= PricedAccount.isPosition(account.constants, i, priced.shares[i]) ? 1 : 0;
      }
      addCap(RowKind.POSITIONS, room, room, account);
    }
  }

  private void addGroups(PackedAccount account, PricedAccount priced) {
    if (account.limits.groups().isEmpty()) {
      return;
    }
    for (Map.Entry<String, Limits.Band> group : account.limits.groups().entrySet()) {
      double[] members = account.constants.members(group.getKey());
      double weight = Vectors.dot(members, priced.weight, members.length);
      Limits.Band band = group.getValue();
      if (band.min() > 0) {
        add(RowKind.LINEAR, members, -1, Headroom.of(weight - band.min(), account.weightTolerance));
      }
      if (band.max() < 1) {
        add(RowKind.LINEAR, members, 1, Headroom.of(band.max() - weight, account.weightTolerance));
      }
    }
  }

  private CouplingRow add(RowKind kind, double[] coefficients, double sign, double room) {
    if (count == rows.length) {
      rows = Arrays.copyOf(rows, count + 1);
      rows[count] = new CouplingRow();
    }
    breached |= !(room >= 0);
    CouplingRow row = rows[count++];
    row.kind = kind;
    row.coefficients = coefficients;
    row.sign = sign;
    row.room = room + Headroom.SLACK;
    row.scale = 1;
    return row;
  }
}
