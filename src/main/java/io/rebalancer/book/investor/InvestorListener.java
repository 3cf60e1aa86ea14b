package io.rebalancer.book.investor;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.WorkBudget;
import org.jspecify.annotations.Nullable;

/** Is told, synchronously, of each change to an investor that affects the next decision. */
public interface InvestorListener {
  /**
   * The terms or the account have changed.
   *
   * @param before null for a new subscription
   * @param dueSince the record timestamp of the event that caused it, or -1 if none did
   */
  void changed(Investor investor, @Nullable ActiveSubscription before, long dueSince);

  /**
   * The subscription has ended.
   *
   * @param before null if its stored account could not be read
   */
  void ended(Investor investor, @Nullable ActiveSubscription before);

  /** Called for every split and every investor, whether or not the symbol is held. */
  void split(Investor investor, String symbol, StockSplit split, WorkBudget budget);
}
