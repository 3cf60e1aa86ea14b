package io.rebalancer.book.event;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** The words in which a book explains prices and pauses. */
public final class Messages {
  /** A message names this many assets at most. */
  public static final int MOST_NAMED = 10;

  private Messages() {}

  public static String frozen(MarketQuotes.Price price, Guards guards) {
    String cause =
        price.refusedPrice() == null
            ? " is stale: its price is more than "
                + number(guards.maxPriceAgeSeconds())
                + " s older than the market's newest"
            : " is suspect: its price of "
                + number(price.refusedPrice())
                + " is a jump of more than a factor of "
                + number(guards.maxPriceJump());
    return price.symbol()
        + cause
        + ". It is valued at "
        + number(price.price())
        + ", as of "
        + time(price.timestamp())
        + ", and is not traded.";
  }

  public static String tooManyFrozen(List<String> symbols, Market market) {
    return symbols.size()
        + " of "
        + market.size()
        + " assets have a stale or suspect price ("
        + some(symbols)
        + "), which is more than the market's maxStaleShare of "
        + number(market.guards().maxStaleShare())
        + ".";
  }

  public static String silent(MarketQuotes quotes, Guards guards) {
    return "The feed is silent: the newest price is of "
        + quotes.asOf()
        + ", which is past the market's maxSilenceSeconds of "
        + number(requireNonNull(guards.maxSilenceSeconds()))
        + ".";
  }

  public static String some(List<String> symbols) {
    int named = Math.min(symbols.size(), MOST_NAMED);
    String rest = named < symbols.size() ? " and " + (symbols.size() - named) + " more" : "";
    return String.join(", ", symbols.subList(0, named)) + rest;
  }

  /** In the largest unit of which there are at least two. */
  public static String duration(long millis) {
    for (ChronoUnit unit : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)) {
      double count = (double) millis / unit.getDuration().toMillis();
      if (count >= 2) {
        return Math.round(count) + " " + unit.name().toLowerCase(Locale.ROOT);
      }
    }
    return Math.round(millis / 1000.0) + " s";
  }

  public static String time(long timestamp) {
    return Instant.ofEpochMilli(timestamp).toString();
  }

  public static String number(double value) {
    return number(BigDecimal.valueOf(value));
  }

  public static String number(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
