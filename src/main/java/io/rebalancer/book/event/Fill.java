package io.rebalancer.book.event;

import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.util.List;

/** An executed trade, or part of one. Free shares have a price of 0. */
public record Fill(
    String activityId,
    String investorId,
    String symbol,
    Side side,
    BigDecimal shares,
    BigDecimal price,
    BigDecimal fee,
    BigDecimal tax,
    long timestamp)
    implements Activity {

  public Fill {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.name("symbol", symbol);
    shares = EventChecks.positive("shares", shares);
    price = EventChecks.nonNegative("price", price);
    fee = EventChecks.nonNegative("fee", fee);
    tax = EventChecks.nonNegative("tax", tax);
  }

  @Override
  public ActivityType type() {
    return ActivityType.FILL;
  }

  @Override
  public List<String> symbols() {
    return List.of(symbol);
  }

  @Override
  public Fill withTimestamp(long time) {
    return new Fill(activityId, investorId, symbol, side, shares, price, fee, tax, time);
  }

  public BigDecimal value() {
    return shares.multiply(price);
  }

  /** The change in cash, after fee and tax, given the value of the shares. */
  public BigDecimal netCash(BigDecimal value) {
    return (side == Side.SELL ? value : value.negate()).subtract(fee).subtract(tax);
  }
}
