package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Market;
import io.rebalancer.model.internal.Conversion;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The symbols whose prices a market needs: its assets, and exchange rates such as {@code EUR/USD}.
 */
public final class MarketSymbols {
  private MarketSymbols() {}

  /** The assets in their order, and then both directions of each rate. */
  static List<String> all(Market market) {
    return shown(market, symbol -> true);
  }

  /**
   * The assets in their order, and then of each rate the directions that have a price, or else the
   * one into the market's currency.
   */
  public static List<String> shown(Market market, Predicate<String> hasPrice) {
    return Stream.concat(
            market.assets().stream().map(Asset::symbol), shownRates(market, hasPrice).stream())
        .toList();
  }

  /** The part of {@link #shown} after the assets. */
  static Set<String> shownRates(Market market, Predicate<String> hasPrice) {
    Set<String> shown = new LinkedHashSet<>();
    for (Asset asset : market.assets()) {
      Conversion conversion = Conversion.of(asset.currency(), market.currency());
      String inverse = conversion.inversePair();
      if (inverse != null) {
        shown.add(requireNonNull(conversion.rateInUse(hasPrice)));
        if (hasPrice.test(inverse)) {
          shown.add(inverse);
        }
      }
    }
    shown.removeIf(rate -> market.indexOf(rate) >= 0);
    return shown;
  }

  /**
   * The currency that a symbol's ticks must have, or null for any. A rate's symbol says its own.
   */
  static @Nullable String currency(Market market, String symbol) {
    int index = market.indexOf(symbol);
    if (index < 0) {
      return null;
    }
    String own = market.asset(index).currency();
    return own != null ? own : market.currency();
  }
}
