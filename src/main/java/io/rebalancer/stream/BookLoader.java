package io.rebalancer.stream;

import io.rebalancer.book.Book;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.store.LaterFormatException;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.StoreMetadataCodec;
import java.util.Objects;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Reads a state store into a book, one value at a time. */
final class BookLoader implements AutoCloseable {
  /**
   * The first record of a changelog. If it is missing while later values exist, the changelog was
   * truncated.
   */
  static final String HEADER_KEY = "b/";

  private final KeyValueStore<String, byte[]> store;
  private final KeyValueIterator<String, byte[]> values;
  private final Book book;
  private final ReadPositions positions;
  private final ActivityHolds holds;

  private final String changelog;
  private final DataLossHandler loss;
  private boolean needsHeader;
  private @Nullable String lastKey;

  BookLoader(
      KeyValueStore<String, byte[]> store,
      Book book,
      ReadPositions positions,
      ActivityHolds holds,
      String changelog,
      DataLossHandler loss) {
    this.store = store;
    this.book = book;
    this.positions = positions;
    this.holds = holds;

    this.changelog = changelog;
    this.loss = loss;
    values = store.all();
  }

  /** Reads one more value. Returns false at the end of the store. */
  boolean next() {
    if (values.hasNext()) {
      KeyValue<String, byte[]> entry = values.next();
      needsHeader |= StoreMetadataCodec.impliesHeader(entry.value);
      lastKey = entry.key;
      read(entry.key, entry.value);
      return true;
    }
    checkReachedEnd();
    if (store.get(HEADER_KEY) == null) {
      if (needsHeader) {
        loss.onStateLoss(changelog, "has lost its first records");
      }
      store.put(HEADER_KEY, StoreMetadataCodec.header());
    }
    return false;
  }

  /** After a disk error, the store's iterator just ends. */
  private void checkReachedEnd() {
    try (KeyValueIterator<String, byte[]> backwards = store.reverseAll()) {
      if (!Objects.equals(lastKey, backwards.hasNext() ? backwards.next().key : null)) {
        throw new ServiceException("Cannot read the local copy of " + changelog + " to its end.");
      }
    }
  }

  private void read(String key, byte[] value) {
    try {
      if (key.startsWith(IdempotencyKeys.PREFIX)) {
        StoreMetadataCodec.decodeKeyedWrite(value);
      } else if (key.startsWith(ReadPositions.PREFIX)) {
        StoreMetadataCodec.decodePosition(value);
      } else if (key.startsWith(ActivityHolds.PREFIX)) {
        holds.restore(key);
      } else if (!key.equals(HEADER_KEY)) {
        StateEntry entry = StateCodec.decode(value);
        book.restore(entry);
        positions.infer(entry);
      }
    } catch (ServiceException storeFailed) {
      throw storeFailed;
    } catch (RuntimeException e) {
      if (e instanceof LaterFormatException || !book.restoreDamaged(key, e.getMessage() + ".")) {
        throw new ServiceException(
            "The value of " + key + " in " + changelog + " cannot be read", e);
      }
    }
  }

  @Override
  public void close() {
    values.close();
  }
}
