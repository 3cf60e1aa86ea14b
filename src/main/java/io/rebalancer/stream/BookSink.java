package io.rebalancer.stream;

import org.jspecify.annotations.Nullable;

/** Receives the records of the new books, when the number of books changes. */
interface BookSink {
  /** Appends a record to a new book's changelog. */
  void store(int book, String key, byte @Nullable [] value);

  /** Adds a record that is sent exactly once, after the new books have all their state. */
  void send(String topic, @Nullable String key, byte @Nullable [] value, @Nullable String user);

  default void send(String topic, @Nullable String key, byte @Nullable [] value) {
    send(topic, key, value, null);
  }
}
