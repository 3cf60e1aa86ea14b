package io.rebalancer.book.state;

/** Reads back what a book has written to its {@link StateSink}, committed or not. */
public interface StateSource {
  /**
   * Returns a value that the book has stored or was restored from. If it cannot, the store has
   * failed: that must stop the book, and says nothing about the investor.
   */
  StateEntry read(String key);
}
