package io.rebalancer.book.investor;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.WorkBudget;

/** Is told, synchronously, of each change to an investor that affects the next decision. */
public interface InvestorListener {
  /**
   * The terms or the account have changed.
   *
   * @param dueSince the record timestamp of the event that caused it, or -1 if none did
   */
  void changed(Investor investor, long dueSince);

  /** A change of the investor's model has given other terms. It comes after {@link #changed}. */
  void modelChanged(Investor investor, String modelId);

  /** The subscription has ended. */
  void ended(Investor investor);

  /** Called for every split and every investor, whether or not the symbol is held. */
  void split(Investor investor, String symbol, StockSplit split, WorkBudget budget);
}
