package io.rebalancer.record;

import org.jspecify.annotations.Nullable;

/**
 * Whether the record can be served.
 *
 * @param reason why not, as a sentence; null if it can
 */
record RecordStatus(RecordState state, @Nullable String reason) {
  static final RecordStatus SERVING = new RecordStatus(RecordState.SERVING, null);
  static final RecordStatus STARTING =
      new RecordStatus(RecordState.STARTING, "The record's database is being opened.");

  /** These names are shown in {@code /health}. */
  enum RecordState {
    STARTING,
    CATCHING_UP,
    SERVING,
    /** It lacks entries, and the operator has not accepted that. */
    INCOMPLETE,
    UNAVAILABLE,
    OFF
  }
}
