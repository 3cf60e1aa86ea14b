package io.rebalancer.book;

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
    Ranges.name("activityId", activityId);
    Ranges.name("investorId", investorId);
    Ranges.name("symbol", symbol);
    shares = Ranges.positive("shares", shares);
    price = Ranges.nonNegative("price", price);
    fee = Ranges.nonNegative("fee", fee);
    tax = Ranges.nonNegative("tax", tax);
  }

  BigDecimal value() {
    return shares.multiply(price);
  }

  /** What it adds to the cash, if its shares are worth so much. */
  BigDecimal proceeds(BigDecimal value) {
    return (side == Side.SELL ? value : value.negate()).subtract(fee).subtract(tax);
  }
}
