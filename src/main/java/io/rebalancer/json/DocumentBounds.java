package io.rebalancer.json;

import io.rebalancer.model.InvalidInputException;

/** The maximum size and nesting depth of an input document. */
public final class DocumentBounds {
  public static final int MAX_BYTES = 16 << 20;
  public static final int MAX_DEPTH = 32;

  private DocumentBounds() {}

  /** The error for a document above {@link #MAX_BYTES}. */
  public static InvalidInputException tooLarge(String document) {
    return new InvalidInputException(
        document, "is larger than the limit of 16 MiB (" + MAX_BYTES + " bytes)");
  }
}
