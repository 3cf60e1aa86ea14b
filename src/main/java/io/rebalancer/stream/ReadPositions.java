package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.store.InputCodec;
import io.rebalancer.store.InputCodec.Position;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far a book has read each partition of the subscriptions and the activity. The broker forgets
 * an idle group's offsets, and the inputs are then read again. These are kept with the accounts.
 */
final class ReadPositions {
  static final String PREFIX = "r/";

  private static final Logger LOG = LoggerFactory.getLogger(ReadPositions.class);

  private final KeyValueStore<String, byte[]> store;
  private final Set<String> reported = new HashSet<>();

  /** For state in format version 1, which has no positions: those of the records that it names. */
  private final Map<String, Position> inferred = new HashMap<>();

  ReadPositions(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  static String key(String topic, int partition) {
    return PREFIX + partition + "/" + topic;
  }

  void infer(StateEntry piece) {
    if (piece instanceof JournalEntry entry) {
      infer(entry.origin());
    } else if (piece instanceof InvestorState investor) {
      investor.submissions().forEach(submission -> infer(submission.origin()));
    }
  }

  private void infer(SourceRecord origin) {
    inferred.merge(
        key(origin.topic(), origin.partition()),
        new Position(origin.offset(), origin.timestamp()),
        (a, b) ->
            new Position(Math.max(a.offset(), b.offset()), Math.max(a.timestamp(), b.timestamp())));
  }

  /** Moves on to a record. Returns false if the book has read it before. */
  boolean advanceTo(SourceRecord origin) {
    String key = key(origin.topic(), origin.partition());
    byte[] stored = store.get(key);
    Position last = stored == null ? inferred.get(key) : InputCodec.decodePosition(stored);
    // A topic that was made anew uses its offsets again, but for newer records.
    if (last != null
        && origin.offset() <= last.offset()
        && origin.timestamp() <= last.timestamp()) {
      if (reported.add(key)) {
        LOG.warn(
            "Partition {} of {} is being read again from offset {}. Records up to offset {} that are dated up to {} have counted, and are skipped.",
            origin.partition(),
            origin.topic(),
            origin.offset(),
            last.offset(),
            Instant.ofEpochMilli(last.timestamp()));
      }
      return false;
    }
    long newest =
        last == null ? origin.timestamp() : Math.max(last.timestamp(), origin.timestamp());
    store.put(key, InputCodec.encode(new Position(origin.offset(), newest)));
    return true;
  }
}
