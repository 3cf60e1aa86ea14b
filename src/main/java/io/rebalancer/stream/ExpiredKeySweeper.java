package io.rebalancer.stream;

import io.rebalancer.store.StoreMetadataCodec;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Deletes expired idempotency keys by going round the stored ones, four for each that is added. So
 * about one in eight has expired at any time, and the heap holds none of them.
 */
final class ExpiredKeySweeper {
  private static final int ADDS_PER_SWEEP = 32;
  private static final int KEYS_PER_SWEEP = 4 * ADDS_PER_SWEEP;

  /** The first text after all those that start with the prefix. */
  private static final String END = "k0";

  private final KeyValueStore<String, byte[]> store;
  private String next = IdempotencyKeys.PREFIX;
  private int adds;

  ExpiredKeySweeper(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  /** Notes a new key, whose record was sent at this time. */
  void keyAdded(long sentAt) {
    if (++adds % ADDS_PER_SWEEP != 0) {
      return;
    }
    try (KeyValueIterator<String, byte[]> keys = store.range(next, END)) {
      for (int i = 0; i < KEYS_PER_SWEEP && keys.hasNext(); i++) {
        KeyValue<String, byte[]> key = keys.next();
        if (StoreMetadataCodec.decodeKeyedWrite(key.value).expiresAt() < sentAt) {
          store.put(key.key, null);
        }
      }
      next = keys.hasNext() ? keys.next().key : IdempotencyKeys.PREFIX;
    }
  }
}
