package io.rebalancer.stream;

import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Access by key to a book's stored values, in a state store or outside Kafka Streams in a map. */
final class StoredValues {
  private final Function<String, byte @Nullable []> reader;
  private final BiConsumer<String, byte @Nullable []> writer;

  private StoredValues(
      Function<String, byte @Nullable []> reader, BiConsumer<String, byte @Nullable []> writer) {
    this.reader = reader;
    this.writer = writer;
  }

  static StoredValues of(KeyValueStore<String, byte[]> store) {
    return new StoredValues(store::get, store::put);
  }

  static StoredValues of(Map<String, byte[]> map) {
    return new StoredValues(map::get, (key, value) -> map.compute(key, (same, old) -> value));
  }

  byte @Nullable [] get(String key) {
    return reader.apply(key);
  }

  /** Stores a value, or with null deletes it. */
  void put(String key, byte @Nullable [] value) {
    writer.accept(key, value);
  }
}
