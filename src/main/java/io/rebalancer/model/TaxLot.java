package io.rebalancer.model;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Shares of one holding that were acquired together.
 *
 * @param costBasis the cost of one share, in the market's currency; null stands for the holding's,
 *     or else for the current price
 * @param acquired null if unknown, which makes the lot short-term and the oldest
 * @param heldSince the start of the holding period of a lot that has absorbed a washed loss
 */
public record TaxLot(
    @Nullable String id,
    double shares,
    @Nullable Double costBasis,
    @Nullable LocalDate acquired,
    @Nullable LocalDate heldSince) {

  public TaxLot {
    Checks.name("id", id);
    Checks.positive("shares", shares);
    Checks.nonNegative("costBasis", costBasis);
    Checks.date("acquired", acquired);
    Checks.date("heldSince", heldSince);
    if (acquired != null && heldSince != null && heldSince.isAfter(acquired)) {
      throw new InvalidInputException(
          "heldSince", "is " + heldSince + ", but must be on or before acquired, " + acquired);
    }
  }

  /** A lot with no id that has absorbed no loss. */
  public TaxLot(double shares, double costBasis, LocalDate acquired) {
    this(null, shares, costBasis, acquired, null);
  }

  /** The term of a sale on this date. */
  public Term term(LocalDate date) {
    return Term.of(heldSince != null ? heldSince : acquired, date);
  }
}
