package io.rebalancer.book.ledger;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.WashableLoss;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WashableLoss} in exact decimals.
 *
 * @param lastDay the last day of its wash-sale window
 * @param datedAt the splits up to this time are in {@code shares}, and later ones are not
 */
public record LedgerLoss(
    String symbol,
    @Nullable String activityId,
    @Nullable String lotId,
    OffsetDateTime sold,
    BigDecimal shares,
    BigDecimal amount,
    long daysHeld,
    LocalDate lastDay,
    long datedAt) {
  static LedgerLoss of(WashableLoss loss, int washSaleDays, long asOf) {
    return new LedgerLoss(
        loss.symbol(),
        loss.activityId(),
        loss.lotId(),
        loss.sold(),
        BigDecimal.valueOf(loss.shares()),
        BigDecimal.valueOf(loss.loss()),
        loss.daysHeld(),
        loss.sold().toLocalDate().plusDays(washSaleDays),
        asOf);
  }

  LedgerLoss withWashSaleDays(int days) {
    return new LedgerLoss(
        symbol,
        activityId,
        lotId,
        sold,
        shares,
        amount,
        daysHeld,
        sold.toLocalDate().plusDays(days),
        datedAt);
  }

  long soldAt() {
    return sold.toInstant().toEpochMilli();
  }

  /** Some of its shares, with their part of the loss. */
  LedgerLoss part(BigDecimal some) {
    return with(symbol, some, LedgerLot.share(amount, some, shares), datedAt);
  }

  /** What is left without a {@link #part}. */
  LedgerLoss minus(LedgerLoss part) {
    return with(symbol, shares.subtract(part.shares), amount.subtract(part.amount), datedAt);
  }

  /** The same loss under a symbol, with its shares multiplied. */
  LedgerLoss scaled(String newSymbol, StockSplit by) {
    return with(newSymbol, by.shares(shares), amount, by.timestamp());
  }

  /** The loss adjusted for the splits up to and including a time. */
  LedgerLoss adjustedTo(long time, List<StockSplit> splits) {
    LedgerLoss loss = this;
    for (StockSplit split : splits) {
      loss = split.isBetween(datedAt, time) ? loss.scaled(symbol, split) : loss;
    }
    return loss;
  }

  private LedgerLoss with(String newSymbol, BigDecimal newShares, BigDecimal newAmount, long time) {
    return new LedgerLoss(
        newSymbol, activityId, lotId, sold, newShares, newAmount, daysHeld, lastDay, time);
  }

  WashableLoss toWashableLoss() {
    return new WashableLoss(
        symbol, activityId, lotId, sold, shares.doubleValue(), amount.doubleValue(), daysHeld);
  }
}
