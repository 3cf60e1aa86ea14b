package io.rebalancer.book.state;

/**
 * A piece of a book's state. The pieces are cut so that a frequent change rewrites little.
 *
 * <p>A revision is a number that only grows. An investor is due while the revisions in its decision
 * state are not the present ones, so the list of who is due need not be stored.
 */
public interface StateEntry {
  /** Its name in the store. Stored data depends on these, so they never change. */
  String key();
}
