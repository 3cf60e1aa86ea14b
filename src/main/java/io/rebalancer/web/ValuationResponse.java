package io.rebalancer.web;

import com.fasterxml.jackson.databind.util.RawValue;
import io.rebalancer.model.Term;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An account at current prices. A figure that cannot be worked out is null. See valuation.yaml. */
record ValuationResponse(
    String investorId,
    String marketId,
    @Nullable String currency,
    long accountVersion,
    @Nullable String lastActivityId,
    @Nullable Instant asOf,
    LocalDate date,
    @Nullable BigDecimal value,
    BigDecimal cash,
    BigDecimal reserve,
    @Nullable BigDecimal capital,
    @Nullable Double cashWeight,
    @Nullable Double cashTargetWeight,
    @Nullable Double drift,
    @Nullable BigDecimal unrealisedGain,
    List<ValuedHolding> holdings,
    @Nullable RawValue terms,
    @Nullable RawValue ownTerms,
    @Nullable String modelFault) {

  /** The guards' state of a price or, where that is good, of the rate that converts it. */
  enum PriceState {
    GOOD,
    STALE,
    SUSPECT,
    MISSING,
    UNLISTED
  }

  record ValuedHolding(
      String symbol,
      BigDecimal shares,
      PriceState priceState,
      @Nullable Double price,
      @Nullable Instant priceAsOf,
      @Nullable Double localPrice,
      @Nullable String localCurrency,
      @Nullable BigDecimal value,
      @Nullable Double weight,
      @Nullable Double targetWeight,
      @Nullable Double drift,
      @Nullable BigDecimal cost,
      @Nullable BigDecimal unrealisedGain,
      @Nullable List<ValuedLot> taxLots) {}

  record ValuedLot(
      @Nullable String id,
      BigDecimal shares,
      @Nullable LocalDate acquired,
      Term term,
      @Nullable LocalDate longTermFrom,
      @Nullable BigDecimal cost,
      @Nullable BigDecimal value,
      @Nullable BigDecimal unrealisedGain) {}
}
