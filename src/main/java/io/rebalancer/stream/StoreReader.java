package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.book.state.StateSource;
import io.rebalancer.store.StateCodec;
import org.jspecify.annotations.Nullable;

/** Reads a book's values back from its state store. A read that fails stops the instance. */
final class StoreReader implements StateSource {
  private final StoredValues store;
  private @Nullable ServiceException failure;

  StoreReader(StoredValues store) {
    this.store = store;
  }

  @Override
  public StateEntry read(String key) {
    try {
      return StateCodec.decode(requireNonNull(store.get(key), "it is missing"));
    } catch (RuntimeException e) {
      failure = new ServiceException("Cannot read " + key + " from the local state store", e);
      throw failure;
    }
  }

  /**
   * Throws the failure again, before anything can be committed. The book catches what a solve
   * throws, and would take it for the fault of one investor.
   */
  void throwIfFailed() {
    if (failure != null) {
      throw failure;
    }
  }
}
