package io.rebalancer.store;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.market.PauseState;

/**
 * A market's pause in the quotes topic, in the form that the books store. An older instance keeps
 * such a record as the quotes of a market that does not exist, and never reads it.
 */
public final class PauseView {
  /** No market's id may start with this. */
  private static final String KEY_PREFIX = "\0pause/";

  private PauseView() {}

  public static String key(String marketId) {
    return KEY_PREFIX + marketId;
  }

  public static boolean isKey(String key) {
    return key.startsWith(KEY_PREFIX);
  }

  public static byte[] encode(MarketPause pause) {
    return StateCodec.encode(new PauseState(pause));
  }

  public static MarketPause decode(byte[] value) {
    return ((PauseState) StateCodec.decode(value)).pause();
  }
}
