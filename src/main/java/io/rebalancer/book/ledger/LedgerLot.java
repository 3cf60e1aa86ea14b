package io.rebalancer.book.ledger;

import static java.math.MathContext.DECIMAL128;

import io.rebalancer.model.TaxLot;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A tax lot in exact decimals.
 *
 * @param cost the basis of the whole lot, which a split or a merger leaves as it is. Null until a
 *     lot that was stated without one gets the first price.
 */
public record LedgerLot(
    String id,
    BigDecimal shares,
    @Nullable BigDecimal cost,
    @Nullable LocalDate acquired,
    @Nullable LocalDate heldSince) {
  private static final int EXACT_DIGITS = 15;

  /** The part of an amount that belongs to some of the shares. It is exact for all of them. */
  static BigDecimal share(BigDecimal amount, BigDecimal some, BigDecimal all) {
    return some.compareTo(all) == 0 ? amount : amount.multiply(some).divide(all, DECIMAL128);
  }

  LedgerLot with(BigDecimal otherShares, @Nullable BigDecimal otherCost) {
    return new LedgerLot(id, otherShares, otherCost, acquired, heldSince);
  }

  LedgerLot withId(String other) {
    return new LedgerLot(other, shares, cost, acquired, heldSince);
  }

  /** Some of its shares, with their part of the cost. */
  LedgerLot part(BigDecimal some) {
    return with(some, cost == null ? null : share(cost, some, shares));
  }

  /** What is left without a {@link #part}. */
  LedgerLot minus(LedgerLot part) {
    return with(
        shares.subtract(part.shares),
        cost == null || part.cost == null ? null : cost.subtract(part.cost));
  }

  /** The cost of one share. */
  @Nullable Double basis() {
    if (cost == null) {
      return null;
    }
    // Doubles hold short whole numbers exactly, and divide them many times faster.
    int scale = Math.max(0, Math.max(cost.scale(), shares.scale()));
    BigDecimal dividend = cost.movePointRight(scale);
    BigDecimal divisor = shares.movePointRight(scale);
    return dividend.precision() <= EXACT_DIGITS && divisor.precision() <= EXACT_DIGITS
        ? dividend.doubleValue() / divisor.doubleValue()
        : cost.divide(shares, DECIMAL128).doubleValue();
  }

  /** The start of the holding period, or null if it is unknown. */
  @Nullable LocalDate heldFrom() {
    return heldSince != null ? heldSince : acquired;
  }

  /** Undated lots are the oldest. */
  long acquiredDay() {
    return acquired == null ? Long.MIN_VALUE : acquired.toEpochDay();
  }

  TaxLot toTaxLot() {
    return new TaxLot(id, shares.doubleValue(), basis(), acquired, heldSince);
  }
}
