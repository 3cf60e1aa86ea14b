package io.rebalancer.book.event;

import io.rebalancer.model.Side;
import java.math.BigDecimal;

/** A trade, or a part of one, that has been carried out. Free shares have a price of 0. */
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

  public BigDecimal value() {
    return shares.multiply(price);
  }

  /** What it adds to the cash, if its shares are worth so much. */
  public BigDecimal proceeds(BigDecimal value) {
    return (side == Side.SELL ? value : value.negate()).subtract(fee).subtract(tax);
  }
}
