package io.rebalancer.store;

import io.rebalancer.book.investor.ModelState;

/**
 * An accepted or deleted model in the quotes topic, in the form that the books store. An older
 * instance ignores it, as it does a {@link PauseView}.
 */
public final class ModelView {
  /** No market's id may start with this. */
  private static final String KEY_PREFIX = "\0model/";

  private ModelView() {}

  public static String key(String modelId) {
    return KEY_PREFIX + modelId;
  }

  public static boolean isKey(String key) {
    return key.startsWith(KEY_PREFIX);
  }

  public static ModelState decode(byte[] value) {
    return (ModelState) StateCodec.decode(value);
  }
}
