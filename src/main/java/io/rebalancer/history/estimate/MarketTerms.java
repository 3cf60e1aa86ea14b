package io.rebalancer.history.estimate;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.prices.AssetFile;
import io.rebalancer.model.Asset;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.internal.Conversion;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a market that are given by the user, not estimated from prices.
 *
 * @param lotSize the default for an asset that has no lot size in {@code assets}
 */
public record MarketTerms(
    String marketId,
    @Nullable String currency,
    double cashReturn,
    double lotSize,
    Map<String, AssetFile.Terms> assets,
    boolean sellRemainders) {

  private static final AssetFile.Terms UNLISTED = new AssetFile.Terms(null, null, null, false);

  public MarketTerms {
    List<String> currencies =
        assets.values().stream()
            .map(AssetFile.Terms::currency)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (currency == null && currencies.size() > 1) {
      throw new InvalidInputException(
          "--assets",
          "lists several currencies: "
              + ListExcerpt.of(currencies)
              + ". Convert the prices into one, or name the market's with --currency.");
    }
  }

  /** The terms of a market in which every sale is in whole lots. */
  public MarketTerms(
      String marketId,
      @Nullable String currency,
      double cashReturn,
      double lotSize,
      Map<String, AssetFile.Terms> assets) {
    this(marketId, currency, cashReturn, lotSize, assets, false);
  }

  public Asset asset(String symbol, double estimatedReturn) {
    AssetFile.Terms terms = assets.getOrDefault(symbol, UNLISTED);
    return new Asset(
        symbol,
        requireNonNullElse(terms.expectedReturn(), estimatedReturn),
        requireNonNullElse(terms.lotSize(), lotSize),
        terms.group(),
        terms.divisible(),
        conversion(symbol).equals(Conversion.NONE) ? null : terms.currency());
  }

  Conversion conversion(String symbol) {
    return Conversion.of(assets.getOrDefault(symbol, UNLISTED).currency(), currency);
  }

  /**
   * Reports symbols that are only in the assets file or only in the prices. Refuses an assets file
   * that has no symbol in common with the prices.
   */
  public void compareWith(List<String> columns, Consumer<String> notes) {
    if (assets.isEmpty()) {
      return;
    }
    List<String> symbols = RateColumns.assetsAmong(columns, this);
    List<String> unlisted = symbols.stream().filter(symbol -> !assets.containsKey(symbol)).toList();
    List<String> unpriced =
        assets.keySet().stream().filter(symbol -> !symbols.contains(symbol)).toList();
    if (unlisted.size() == symbols.size()) {
      throw new InvalidInputException(
          "--assets",
          "lists "
              + ListExcerpt.of(unpriced)
              + ", but the prices are for "
              + ListExcerpt.of(unlisted)
              + ". No symbol is in both.");
    }
    if (!unlisted.isEmpty()) {
      notes.accept(
          "Not in --assets, so in no group and in lots of "
              + BigDecimal.valueOf(lotSize).stripTrailingZeros().toPlainString()
              + " (--lot-size): "
              + String.join(", ", unlisted)
              + ".");
    }
    if (!unpriced.isEmpty()) {
      notes.accept("In --assets, but without prices: " + ListExcerpt.of(unpriced) + ".");
    }
  }
}
