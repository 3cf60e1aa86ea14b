package io.rebalancer.book;

/**
 * The bookkeeping that one call may do before it returns, so that no event outlasts a transaction.
 * A unit is about a microsecond: the reading of one journal entry.
 */
final class Budget {
  /** The cost of storing a value. */
  static final int WRITE = 10;

  /** The cost of one holding, when an account is stored and shown. */
  static final int HOLDING = 5;

  private long left;

  Budget(long units) {
    left = units;
  }

  long left() {
    return left;
  }

  boolean remains() {
    return left > 0;
  }

  void spend(long units) {
    left -= units;
  }
}
