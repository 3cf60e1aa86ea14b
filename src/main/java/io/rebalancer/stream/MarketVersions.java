package io.rebalancer.stream;

import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Market;
import io.rebalancer.store.Sha256;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/**
 * Gives a market's version: the SHA-256 of its JSON, in hex. That takes long for a large market, so
 * the last one of each id is remembered. For one thread only.
 */
final class MarketVersions {
  private record HashedMarket(WeakReference<Market> market, String version) {}

  private final Map<String, HashedMarket> newest = new HashMap<>();

  @SuppressWarnings(
      "ReferenceEquality") // To compare two markets would take as long as to hash one.
  String of(Market market) {
    HashedMarket known = newest.get(market.marketId());
    if (known == null || known.market().get() != market) {
      String version = HexFormat.of().formatHex(Sha256.of(MarketJson.write(market)));
      known = new HashedMarket(new WeakReference<>(market), version);
      newest.put(market.marketId(), known);
    }
    return known.version();
  }
}
