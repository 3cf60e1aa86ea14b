package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;

/**
 * The largest record that the service's own topics accept. A larger one would abort every
 * transaction that tried to write it, so the input that would cause it is rejected instead.
 */
record RecordLimit(int bytes) {
  /** Room for a record's framing, and for the excerpts in its envelope. */
  private static final int MARGIN_BYTES = 32 << 10;

  /** The size into which to split a value. Under a tiny limit, the margin would leave no room. */
  int valueBytes() {
    return Math.max(bytes - MARGIN_BYTES, bytes / 2);
  }

  void check(long valueBytes) {
    if (valueBytes > bytes - MARGIN_BYTES) {
      throw new InvalidInputException(
          "value",
          "needs records of %d bytes, but max-record-bytes and the max.message.bytes of the service's own topics allow %d"
              .formatted(valueBytes + MARGIN_BYTES, bytes));
    }
  }
}
