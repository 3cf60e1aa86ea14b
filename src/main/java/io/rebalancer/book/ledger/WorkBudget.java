package io.rebalancer.book.ledger;

/**
 * The bookkeeping that one call may do before it returns, so that no event makes a Kafka
 * transaction time out. One unit is the replay of one journal entry, about a microsecond.
 */
public final class WorkBudget {
  /** The cost of storing a value. */
  public static final int WRITE = 10;

  /** The cost of one holding or lot, when an account is stored and published. */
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
