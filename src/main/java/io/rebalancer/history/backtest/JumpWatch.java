package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.market.MarketQuotes;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Warns of a suspect price, and again if its jump is later booked. After a split, for example, the
 * price can drift back within the jump limit, and the whole change then counts at once.
 */
final class JumpWatch {
  private final Map<String, MarketQuotes.Price> suspects = new HashMap<>();
  private final Consumer<String> warnings;

  JumpWatch(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  void watch(MarketQuotes.Price price, LocalDate day) {
    String symbol = price.symbol();
    MarketQuotes.Price before = suspects.remove(symbol);
    if (price.state() == MarketQuotes.State.SUSPECT) {
      suspects.put(symbol, price);
      warnings.accept(
          symbol
              + " jumped past --max-jump, and stayed untraded at its price of "
              + Instant.ofEpochMilli(price.timestamp())
              + " for as long as that lasted.");
    } else if (before != null
        && Math.abs(Math.log(price.price() / requireNonNull(before.refusedPrice())))
            < Math.abs(Math.log(price.price() / before.price()))) {
      warnings.accept(
          symbol
              + " never came back from its jump, so its whole change from "
              + before.price()
              + " to "
              + price.price()
              + " was booked on "
              + day
              + ". If that was a split, the results are wrong: use adjusted prices.");
    }
  }
}
