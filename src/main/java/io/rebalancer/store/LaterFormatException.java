package io.rebalancer.store;

/** A stored value comes from a later release. Unlike a damaged one, it is whole. */
public final class LaterFormatException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  LaterFormatException(int version, int known) {
    super(
        "A stored value is in format version "
            + version
            + ", but this release reads up to version "
            + known
            + ". Run the release that wrote it, or a later one.");
  }
}
