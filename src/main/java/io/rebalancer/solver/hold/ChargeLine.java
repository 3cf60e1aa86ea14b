package io.rebalancer.solver.hold;

import io.rebalancer.model.Charge;
import java.util.List;

/**
 * A line {@code fixed + perLot × lots} that a charge is never below, from one size of trade up to
 * {@link #until}. It is the charge itself, but for a power, which a chord or a tangent replaces.
 */
final class ChargeLine {
  /** A power is followed by lines whose ends are this far apart, as a ratio. */
  private static final double POWER_RATIO = 1.5;

  /** The first such line spans at least this part of the largest trade. */
  private static final double POWER_START = 1e-4;

  /** Pieces are chosen just after the start, so that one which ends there is not chosen again. */
  private static final double JUST_AFTER = 1 + 1e-12;

  private static final double LARGEST = 1e100;

  double fixed;
  double perLot;
  double until;

  private double lotSize;
  private double lotValue;
  private double gainPerLot;

  void setAsset(double lotSize, double price, double gainPerShare) {
    this.lotSize = lotSize;
    lotValue = lotSize * price;
    gainPerLot = lotSize * gainPerShare;
  }

  /** Finds the line that starts at {@code from} lots, which is above 0. */
  void find(Charge charge, double from, double to, boolean wholeLots) {
    double probe = wholeLots ? from : from * JUST_AFTER;
    fixed = charge.perOrder();
    perLot =
        charge.perShare() * lotSize + charge.rate() * lotValue + charge.gainsRate() * gainPerLot;
    until = to;
    if (!charge.tiers().isEmpty()) {
      addTier(charge.tiers(), probe);
    }
    if (charge.power() != null) {
      addPower(charge.power(), from, wholeLots);
    }
    if (charge.min() > 0) {
      keep(1, charge.min(), 0, probe);
    }
    if (charge.maxRate() != null) {
      keep(-1, 0, charge.maxRate() * lotValue, probe);
    }
    until = until > probe ? until : probe;
  }

  private void addTier(List<Charge.Tier> tiers, double probe) {
    double floor = 0;
    for (Charge.Tier tier : tiers) {
      Double upTo = tier.upTo();
      if (upTo == null || probe * lotValue < upTo) {
        fixed -= tier.rate() * floor;
        perLot += tier.rate() * lotValue;
        until = upTo == null ? until : Math.min(until, upTo / lotValue);
        return;
      }
      fixed += tier.rate() * (upTo - floor);
      floor = upTo;
    }
  }

  private void addPower(Charge.Power power, double from, boolean wholeLots) {
    double exponent = power.exponent();
    if (exponent != 0 && exponent != 1) {
      until = Math.min(until, Math.max(POWER_RATIO * from, POWER_START * until));
      until = wholeLots ? Math.floor(until) : until;
    }
    double unit = power.of() == Charge.Size.VALUE ? lotValue : 1;
    double anchor = exponent > 1 ? (from + until) / 2 : from;
    double amount = power.coefficient() * Math.pow(anchor * unit, exponent);
    double slope = 0;
    if (exponent >= 1) {
      slope = exponent * amount / anchor;
    } else if (until > from) {
      slope = (power.coefficient() * Math.pow(until * unit, exponent) - amount) / (until - from);
    }
    // A power that overflows is left out, which can only lower the line.
    if (amount < LARGEST && slope < LARGEST) {
      fixed += amount - slope * anchor;
      perLot += slope;
    }
  }

  /** Keeps the higher (direction 1) or lower (-1) of this line and another, until they cross. */
  private void keep(int direction, double otherFixed, double otherPerLot, double probe) {
    double fixedLead = direction * (otherFixed - fixed);
    double perLotLead = direction * (otherPerLot - perLot);
    boolean otherLeads = fixedLead + perLotLead * probe > 0;
    if (otherLeads ? perLotLead < 0 : perLotLead > 0) {
      double crossing = -fixedLead / perLotLead;
      until = crossing < until ? crossing : until;
    }
    if (otherLeads) {
      fixed = otherFixed;
      perLot = otherPerLot;
    }
  }
}
