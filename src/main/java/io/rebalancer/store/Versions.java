package io.rebalancer.store;

/**
 * The format version that this release writes for each kind of value. It reads the older ones too.
 */
final class Versions {
  private Versions() {}

  static int current(int kind) {
    return switch (kind) {
      case StateCodec.INVESTOR,
          StateCodec.JOURNAL,
          StateCodec.SYMBOL,
          StateCodec.CHANGE,
          InputCodec.POSITION,
          InputCodec.KEY,
          InputCodec.HEADER ->
          2;
      default -> 1;
    };
  }
}
