package io.rebalancer.book.ledger;

import io.rebalancer.model.Term;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * What one activity realised on one tax lot, in the market's currency.
 *
 * @param activityId that of the sale, or of a return of capital above the lot's basis
 * @param acquired null if unknown
 * @param shares as they were counted at the sale; 0 for a return of capital
 * @param proceeds after the sale's fee and tax
 * @param disallowedLoss the part of a loss that wash sales have moved into other lots
 */
public record RealisedGain(
    String symbol,
    String lotId,
    String activityId,
    @Nullable LocalDate acquired,
    LocalDate sold,
    BigDecimal shares,
    BigDecimal proceeds,
    BigDecimal basis,
    BigDecimal disallowedLoss,
    Term term) {
  /** The gain that counts. It is negative for a loss. */
  public BigDecimal gain() {
    return proceeds.subtract(basis).add(disallowedLoss);
  }

  RealisedGain disallowing(BigDecimal more) {
    return new RealisedGain(
        symbol,
        lotId,
        activityId,
        acquired,
        sold,
        shares,
        proceeds,
        basis,
        disallowedLoss.add(more),
        term);
  }
}
