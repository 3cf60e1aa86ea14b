package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.store.StoreMetadataCodec;
import io.rebalancer.store.StoreMetadataCodec.KeyedWrite;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The idempotency keys that a book has seen, kept in its state store so that a repeated write
 * changes nothing.
 */
final class IdempotencyKeys {
  static final String PREFIX = "k/";

  /** Each call of {@link #add} deletes at most this many expired keys. */
  private static final int MAX_EVICTIONS = 100;

  /**
   * How long the key of a price is kept. Prices are by far the most frequent input, and nobody
   * retries one after an hour.
   */
  private static final Duration PRICE_KEY_RETENTION = Duration.ofHours(1);

  private record Expiry(long time, String key) {}

  private final PriorityQueue<Expiry> expiries =
      new PriorityQueue<>(Comparator.comparingLong(Expiry::time));
  private final StoredValues store;

  IdempotencyKeys(KeyValueStore<String, byte[]> store) {
    this(StoredValues.of(store));
  }

  IdempotencyKeys(StoredValues store) {
    this.store = store;
  }

  void restore(String key, byte[] value) {
    expiries.add(new Expiry(StoreMetadataCodec.decodeKeyedWrite(value).expiresAt(), key));
  }

  /**
   * Remembers the event's key, if it has one. Returns false if the event is a repeat.
   *
   * @throws InvalidInputException if the key has been used for another value
   */
  boolean isFirstWrite(Envelope envelope, Duration activityRetention) {
    WriteId id = envelope.writeId();
    return id == null
        || add(
            id,
            Math.min(envelope.source().timestamp(), System.currentTimeMillis()),
            envelope.kind() == Envelope.Kind.PRICES ? PRICE_KEY_RETENTION : activityRetention);
  }

  /**
   * Keys expire by the time at which a record was sent and not by the clock, since a repeat may
   * have waited in its topic during an outage.
   */
  private boolean add(WriteId write, long sentAt, Duration retention) {
    for (int i = 0;
        i < MAX_EVICTIONS && !expiries.isEmpty() && expiries.peek().time() < sentAt;
        i++) {
      store.put(expiries.remove().key(), null);
    }
    String key = PREFIX + write.id();
    byte[] known = store.get(key);
    if (known == null) {
      long expiresAt = sentAt + retention.toMillis();
      store.put(key, StoreMetadataCodec.encode(new KeyedWrite(write.digest(), expiresAt)));
      expiries.add(new Expiry(expiresAt, key));
    } else if (StoreMetadataCodec.decodeKeyedWrite(known).digest() != write.digest()) {
      throw new InvalidInputException(
          TopicProducer.IDEMPOTENCY_KEY, "has been used for a different document, which stands");
    }
    return known == null;
  }
}
