package io.rebalancer.model;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A tax on realised gains that is owed later. It is part of the loss, but is not paid from cash.
 *
 * @param lossCredit the share of a loss's tax value that counts, since a harvest only defers tax
 * @param minLoss a lot earns a credit only if it has lost this share of its basis
 * @param washSaleDays 30 in the US, and 0 for no wash-sale rule
 */
public record GainsTax(
    double shortTermRate,
    double longTermRate,
    Relief relief,
    double lossCredit,
    double minLoss,
    int washSaleDays) {

  private static final int MAX_WASH_SALE_DAYS = 3660;

  public GainsTax {
    Checks.fraction("shortTermRate", shortTermRate);
    Checks.fraction("longTermRate", longTermRate);
    Checks.fraction("lossCredit", lossCredit);
    Checks.fraction("minLoss", minLoss);
    Checks.require(
        washSaleDays >= 0 && washSaleDays <= MAX_WASH_SALE_DAYS,
        "washSaleDays",
        washSaleDays,
        "from 0 to " + MAX_WASH_SALE_DAYS);
  }

  /** A tax under which the oldest lots are sold first, and every loss counts in full. */
  public static GainsTax of(double shortTermRate, double longTermRate, int washSaleDays) {
    return new GainsTax(shortTermRate, longTermRate, Relief.FIFO, 1, 0, washSaleDays);
  }

  public GainsTax withRelief(Relief order) {
    return new GainsTax(shortTermRate, longTermRate, order, lossCredit, minLoss, washSaleDays);
  }

  public GainsTax withLossCredit(double share) {
    return new GainsTax(shortTermRate, longTermRate, relief, share, minLoss, washSaleDays);
  }

  public GainsTax withMinLoss(double share) {
    return new GainsTax(shortTermRate, longTermRate, relief, lossCredit, share, washSaleDays);
  }

  /** The tax on selling one share, apart from wash sales. It is negative for a credit. */
  public double perShare(double price, double costBasis, Term term) {
    double tax = (term == Term.LONG ? longTermRate : shortTermRate) * (price - costBasis);
    if (price >= costBasis) {
      return tax;
    }
    // Adding 0 turns -0 into 0, so that lots with no tax tie when they are sorted.
    return price <= costBasis * (1 - minLoss) ? tax * lossCredit + 0.0 : 0;
  }

  /** Returns true if {@code earlier} is known, and at most {@code washSaleDays} before the date. */
  public boolean isInWashWindow(@Nullable LocalDate earlier, LocalDate date) {
    return earlier != null
        && washSaleDays > 0
        && date.toEpochDay() - earlier.toEpochDay() <= washSaleDays;
  }
}
