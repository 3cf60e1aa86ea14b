package io.rebalancer.book.state;

import org.jspecify.annotations.Nullable;

/** Receives a book's writes to its state store. */
public interface StateSink {
  /** Stores a value, or with null deletes it. A book is restored from these values alone. */
  default void store(String key, @Nullable StateEntry value) {}

  default void store(StateEntry value) {
    store(value.key(), value);
  }

  /** Reports an investor's value that cannot be read. It stays until it is replaced. */
  default void damaged(String key, String error) {}
}
