package io.rebalancer.book.event;

import io.rebalancer.model.InvalidInputException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shares that move in from another account, or out if they are negative, with no cash and no gain.
 *
 * @param costBasis the cost of one share. On the way out, the lots with this basis leave first.
 * @param acquired null if unknown. On the way out, the lots of this date leave first.
 */
public record Transfer(
    String activityId,
    String investorId,
    String symbol,
    BigDecimal shares,
    @Nullable BigDecimal costBasis,
    @Nullable LocalDate acquired,
    long timestamp)
    implements Activity {

  public Transfer {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.name("symbol", symbol);
    EventChecks.require(
        shares.signum() != 0, "shares", shares, "above 0 for in, or below 0 for out");
    shares = EventChecks.amount("shares", shares);
    if (costBasis != null) {
      costBasis = EventChecks.nonNegative("costBasis", costBasis);
    } else if (shares.signum() > 0) {
      throw new InvalidInputException(
          "costBasis", "is missing, but shares that move in need the cost of one share");
    }
    if (acquired != null && acquired.getYear() < 1) {
      throw new InvalidInputException(
          "acquired", "is " + acquired + ", but must have a year of four digits");
    }
  }

  @Override
  public ActivityType type() {
    return ActivityType.TRANSFER;
  }

  @Override
  public List<String> symbols() {
    return List.of(symbol);
  }

  @Override
  public Transfer withTimestamp(long time) {
    return new Transfer(activityId, investorId, symbol, shares, costBasis, acquired, time);
  }
}
