package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Messages;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import java.util.List;

/** The warnings and reasons that a market's guards give. */
final class GuardMessages {
  private GuardMessages() {}

  static String frozen(MarketQuotes.Price price, Guards guards) {
    return cause(price, guards) + ". It is valued at " + lastGood(price) + ", and is not traded.";
  }

  static String frozenRate(MarketQuotes.Price rate, List<String> symbols, Guards guards) {
    return "The exchange rate %s. What needs it is converted at %s, and is not traded: %s."
        .formatted(cause(rate, guards), lastGood(rate), Messages.list(symbols));
  }

  private static String cause(MarketQuotes.Price price, Guards guards) {
    return price.refusedPrice() == null
        ? price.symbol()
            + " is stale: its price is more than "
            + Messages.number(guards.maxPriceAgeSeconds())
            + " s older than the market's newest"
        : price.symbol()
            + " is suspect: its price of "
            + Messages.number(price.refusedPrice())
            + " is a jump of more than a factor of "
            + Messages.number(guards.maxPriceJump());
  }

  private static String lastGood(MarketQuotes.Price price) {
    return Messages.number(price.price()) + ", as of " + Messages.time(price.timestamp());
  }

  static String tooManyFrozen(List<String> symbols, Market market) {
    return symbols.size()
        + " of "
        + market.size()
        + " assets have a stale or suspect price ("
        + Messages.list(symbols)
        + "), which is more than the market's maxStaleShare of "
        + Messages.number(market.guards().maxStaleShare())
        + ".";
  }

  static String silent(MarketQuotes quotes, Guards guards) {
    return "The feed is silent: the newest price is of "
        + quotes.asOf()
        + ", which is past the market's maxSilenceSeconds of "
        + Messages.number(requireNonNull(guards.maxSilenceSeconds()))
        + ".";
  }
}
