package io.rebalancer.book.market;

import io.rebalancer.book.event.Messages;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A market's prices, each with the state that the guards give it.
 *
 * @param revision changes whenever anything else here does
 * @param prices in asset order, each in its own currency, and then the exchange rates
 * @param asOf the time of the newest good price
 * @param silent whether the feed has been silent past {@code maxSilenceSeconds}
 */
public record MarketQuotes(
    String marketId, long revision, List<Price> prices, @Nullable Instant asOf, boolean silent) {

  private static final long AHEAD_WARNING_MILLIS = 30_000;

  /** How far a price is trusted. An asset whose price is stale or suspect is not traded. */
  public enum State {
    GOOD,
    STALE,
    SUSPECT,
    MISSING
  }

  /**
   * The last good price of one asset or exchange rate.
   *
   * @param price NaN where the state is {@code MISSING}, and then the timestamp means nothing
   * @param refusedPrice the newer price that made it {@code SUSPECT}
   */
  public record Price(
      String symbol, State state, double price, long timestamp, @Nullable Double refusedPrice) {

    boolean isFrozen() {
      return state == State.STALE || state == State.SUSPECT;
    }
  }

  public MarketQuotes {
    prices = List.copyOf(prices);
  }

  /** The prices that are not missing, by symbol. */
  public Map<String, Price> known() {
    Map<String, Price> known = new HashMap<>();
    for (Price price : prices) {
      if (price.state() != State.MISSING) {
        known.put(price.symbol(), price);
      }
    }
    return known;
  }

  /** The last good prices, converted into the market's currency. They have no date. */
  public MarketPrices in(Market market) {
    return converted(market, ofAssets(market), rates());
  }

  static MarketPrices converted(
      Market market, @Nullable Price[] ofAssets, Map<String, Price> rates) {
    double[] local = new double[ofAssets.length];
    for (int i = 0; i < local.length; i++) {
      Price price = ofAssets[i];
      local[i] = price == null ? Double.NaN : price.price();
    }
    Map<String, Double> amounts = new HashMap<>();
    rates.forEach((symbol, rate) -> amounts.put(symbol, rate.price()));
    return MarketPrices.of(market, local, amounts);
  }

  /** Each asset's price, or null where it is missing. The market may be of another version. */
  @Nullable Price[] ofAssets(Market market) {
    @Nullable Price[] ofAssets = new Price[market.size()];
    for (Price price : prices) {
      int index = market.indexOf(price.symbol());
      if (index >= 0 && price.state() != State.MISSING) {
        ofAssets[index] = price;
      }
    }
    return ofAssets;
  }

  /** The prices that could be exchange rates, and are not missing. */
  Map<String, Price> rates() {
    Map<String, Price> rates = new HashMap<>();
    for (Price price : prices) {
      if (price.state() != State.MISSING && price.symbol().contains("/")) {
        rates.put(price.symbol(), price);
      }
    }
    return rates;
  }

  /** A warning if the newest price is far from the clock, or else null. No guard acts on it. */
  public @Nullable String clockWarning(Guards guards, long now) {
    if (asOf == null) {
      return null;
    }
    long age = now - asOf.toEpochMilli();
    if (age < -AHEAD_WARNING_MILLIS) {
      return "The newest price is dated "
          + asOf
          + ", which is "
          + Messages.duration(-age)
          + " ahead of the clock. Check the feed's clock and time zone.";
    }
    return age > guards.maxPriceAgeSeconds() * 1000
        ? "The prices are "
            + Messages.duration(age)
            + " old by the clock: the newest is dated "
            + asOf
            + "."
        : null;
  }

  /** These prices as a book would see them. */
  public PriceSnapshot snapshot(Market market) {
    return new PriceSnapshot(market, this);
  }

  /** The problem that a book would solve at these prices. */
  public Problem problem(Market market, Subscription subscription) {
    return snapshot(market).problem(subscription);
  }
}
