package io.rebalancer.book.state;

/**
 * One value in a book's state store. The state is divided so that a frequent change rewrites few
 * bytes.
 */
public interface StateEntry {
  /** Its key in the store. Stored data depends on the keys, so they never change. */
  String key();
}
