package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Income that is paid in cash, less the tax that was withheld. */
public record Dividend(
    String activityId,
    String investorId,
    @Nullable String symbol,
    BigDecimal amount,
    BigDecimal tax,
    long timestamp)
    implements Activity {

  public Dividend {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    if (symbol != null) {
      EventChecks.name("symbol", symbol);
    }
    amount = EventChecks.nonNegative("amount", amount);
    tax = EventChecks.nonNegative("tax", tax);
  }

  @Override
  public ActivityType type() {
    return ActivityType.DIVIDEND;
  }

  @Override
  public List<String> symbols() {
    return List.of();
  }

  @Override
  public Dividend withTimestamp(long time) {
    return new Dividend(activityId, investorId, symbol, amount, tax, time);
  }
}
