package io.rebalancer.store;

/** A stored value was written by a later release. It is not damaged, and must not be replaced. */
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
