package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.book.state.StateSource;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes values to the state store and reads them back. A book without a store keeps them here. */
final class StoredEntries {
  private final Map<String, StateEntry> inHeap = new HashMap<>();
  private final StateSink sink;
  private final @Nullable StateSource source;

  StoredEntries(StateSink sink, @Nullable StateSource source) {
    this.sink = sink;
    this.source = source;
  }

  void restore(StateEntry entry) {
    if (source == null) {
      inHeap.put(entry.key(), entry);
    }
  }

  void put(StateEntry entry) {
    restore(entry);
    sink.store(entry);
  }

  void delete(String key) {
    inHeap.remove(key);
    sink.store(key, null);
  }

  /** Only for a key that has a value. */
  StateEntry get(String key) {
    return source == null ? requireNonNull(inHeap.get(key)) : source.read(key);
  }
}
