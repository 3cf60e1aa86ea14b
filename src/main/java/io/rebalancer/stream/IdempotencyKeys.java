package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.store.StoreMetadataCodec;
import io.rebalancer.store.StoreMetadataCodec.KeyedWrite;
import java.time.Duration;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The idempotency keys that a book has seen, kept in its state store so that a repeated write
 * changes nothing.
 */
final class IdempotencyKeys {
  static final String PREFIX = "k/";

  /**
   * How long the key of a price is kept. Prices are by far the most frequent input, and nobody
   * retries one after an hour.
   */
  private static final Duration PRICE_KEY_RETENTION = Duration.ofHours(1);

  private final StoredValues store;
  private final @Nullable ExpiredKeySweeper sweeper;

  IdempotencyKeys(KeyValueStore<String, byte[]> store) {
    this.store = StoredValues.of(store);
    sweeper = new ExpiredKeySweeper(store);
  }

  /** For a short use outside Kafka Streams. Expired keys are ignored, but not deleted. */
  IdempotencyKeys(StoredValues store) {
    this.store = store;
    sweeper = null;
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
    String key = PREFIX + write.id();
    byte[] stored = store.get(key);
    KeyedWrite known = stored == null ? null : StoreMetadataCodec.decodeKeyedWrite(stored);
    if (known != null && known.expiresAt() >= sentAt) {
      if (known.digest() != write.digest()) {
        throw new InvalidInputException(
            TopicProducer.IDEMPOTENCY_KEY, "has been used for a different document, which stands");
      }
      return false;
    }
    long expiresAt = sentAt + retention.toMillis();
    store.put(key, StoreMetadataCodec.encode(new KeyedWrite(write.digest(), expiresAt)));
    if (sweeper != null) {
      sweeper.keyAdded(sentAt);
    }
    return true;
  }
}
