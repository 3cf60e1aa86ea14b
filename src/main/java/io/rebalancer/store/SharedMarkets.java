package io.rebalancer.store;

import io.rebalancer.model.Market;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Function;

/**
 * One copy of each market for all the books of a process. It is validated once, and the solver's
 * factorisations, which are cached by object, are shared too.
 */
final class SharedMarkets {
  private static final Map<String, WeakReference<Market>> BY_DIGEST = new HashMap<>();

  private SharedMarkets() {}

  static synchronized Market get(byte[] bytes, Function<byte[], Market> decoder) {
    String digest = HexFormat.of().formatHex(Sha256.of(bytes));
    WeakReference<Market> known = BY_DIGEST.get(digest);
    Market market = known == null ? null : known.get();
    if (market == null) {
      BY_DIGEST.values().removeIf(reference -> reference.refersTo(null));
      market = decoder.apply(bytes);
      BY_DIGEST.put(digest, new WeakReference<>(market));
    }
    return market;
  }
}
