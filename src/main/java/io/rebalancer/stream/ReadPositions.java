package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.store.StoreMetadataCodec;
import io.rebalancer.store.StoreMetadataCodec.ReadPosition;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far a book has read each partition of the subscriptions and the activity, and in the first
 * book of the models. The broker expires an idle consumer group's offsets, and the inputs are then
 * read again. These positions are stored with the accounts, so that such records are skipped.
 */
final class ReadPositions {
  static final String PREFIX = "r/";

  private static final Logger LOG = LoggerFactory.getLogger(ReadPositions.class);

  private final StoredValues store;
  private final Set<String> reported = new HashSet<>();

  /** State in format version 1 has no positions, so they are inferred from its source records. */
  private final Map<String, ReadPosition> inferred = new HashMap<>();

  ReadPositions(KeyValueStore<String, byte[]> store) {
    this(StoredValues.of(store));
  }

  ReadPositions(StoredValues store) {
    this.store = store;
  }

  static String key(String topic, int partition) {
    return PREFIX + partition + "/" + topic;
  }

  void infer(StateEntry state) {
    if (state instanceof JournalEntry entry) {
      infer(entry.source());
    } else if (state instanceof InvestorState investor) {
      investor.subscriptions().forEach(version -> infer(version.source()));
    }
  }

  private void infer(SourceRecord source) {
    inferred.merge(
        key(source.topic(), source.partition()),
        new ReadPosition(source.offset(), source.timestamp()),
        ReadPositions::furthest);
  }

  static ReadPosition furthest(ReadPosition a, ReadPosition b) {
    return new ReadPosition(
        Math.max(a.offset(), b.offset()), Math.max(a.timestamp(), b.timestamp()));
  }

  /** Whether the book has read this record. */
  boolean includes(SourceRecord source) {
    ReadPosition last = find(key(source.topic(), source.partition()));
    return last != null && isUpTo(source, last);
  }

  private @Nullable ReadPosition find(String key) {
    byte[] stored = store.get(key);
    return stored == null ? inferred.get(key) : StoreMetadataCodec.decodePosition(stored);
  }

  /** A topic that was deleted and created again uses its offsets again, but for newer records. */
  private static boolean isUpTo(SourceRecord source, ReadPosition last) {
    return source.offset() <= last.offset() && source.timestamp() <= last.timestamp();
  }

  /** Moves on to a record. Returns false if the book has read it before. */
  boolean advanceTo(SourceRecord source) {
    String key = key(source.topic(), source.partition());
    ReadPosition last = find(key);
    if (last != null && isUpTo(source, last)) {
      if (reported.add(key)) {
        LOG.warn(
            "Partition {} of {} is being read again from offset {}. Records up to offset {} that are dated up to {} have counted, and are skipped.",
            source.partition(),
            source.topic(),
            source.offset(),
            last.offset(),
            Instant.ofEpochMilli(last.timestamp()));
      }
      return false;
    }
    long newest =
        last == null ? source.timestamp() : Math.max(last.timestamp(), source.timestamp());
    store.put(key, StoreMetadataCodec.encode(new ReadPosition(source.offset(), newest)));
    return true;
  }
}
