package io.rebalancer.book.ledger;

/**
 * The bookkeeping that one call may do before it returns, so that no event outlasts a transaction.
 * A unit is about a microsecond: the reading of one journal entry.
 */
public final class WorkBudget {
  /** The cost of storing a value. */
  public static final int WRITE = 10;

  /** The cost of one holding, when an account is stored and shown. */
  public static final int HOLDING = 5;

  private long left;

  public WorkBudget(long units) {
    left = units;
  }

  public long left() {
    return left;
  }

  public boolean remains() {
    return left > 0;
  }

  public void spend(long units) {
    left -= units;
  }
}
