package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.store.StoreMetadataCodec;
import io.rebalancer.stream.Envelope.Kind;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/**
 * The partitions of activity that wait for the schema registry, as one book knows them. A record
 * that cannot be decoded may be any account's withdrawal or fill, so no orders go out meanwhile.
 *
 * <p>The intake repeats a partition's hold until it releases it. A hold that is not repeated
 * lapses, since the partition may have moved to an instance that has the schema.
 */
final class ActivityHolds {
  static final String PREFIX = "d/";
  static final Duration REPEAT_PERIOD = Duration.ofSeconds(1);

  /** Longer than it takes for the partitions of a crashed instance to move. */
  static final Duration LEASE = Duration.ofMinutes(1);

  private final StoredValues store;
  private final Map<String, Long> lapseTimes = new HashMap<>();

  /** Stored holds, whose lease begins once the book runs. */
  private final Set<String> restored = new HashSet<>();

  ActivityHolds(StoredValues store) {
    this.store = store;
  }

  static Envelope envelope(TopicPartition activity, boolean held, long now) {
    return new Envelope(
        held ? Kind.ACTIVITY_HOLD : Kind.ACTIVITY_RELEASE,
        RejectionDocument.source(activity.topic(), activity.partition(), 0, null, null, now),
        new byte[0]);
  }

  void restore(String key) {
    restored.add(key);
  }

  void apply(Envelope envelope, long now) {
    SourceRecord source = envelope.source();
    String key = PREFIX + source.partition();
    boolean wasHeld = restored.remove(key) || lapseTimes.containsKey(key);
    boolean held = envelope.kind() == Kind.ACTIVITY_HOLD;
    if (held) {
      lapseTimes.put(key, now + LEASE.toMillis());
    } else {
      lapseTimes.remove(key);
    }
    if (held != wasHeld) {
      store.put(key, held ? StoreMetadataCodec.header() : null);
    }
  }

  /** Drops the holds that have lapsed, and returns true if any is left. */
  boolean anyAt(long now) {
    if (restored.isEmpty() && lapseTimes.isEmpty()) {
      return false;
    }
    restored.forEach(key -> lapseTimes.put(key, now + LEASE.toMillis()));
    restored.clear();
    for (String key : Set.copyOf(lapseTimes.keySet())) {
      if (lapseTimes.getOrDefault(key, now) <= now) {
        lapseTimes.remove(key);
        store.put(key, null);
      }
    }
    return !lapseTimes.isEmpty();
  }
}
