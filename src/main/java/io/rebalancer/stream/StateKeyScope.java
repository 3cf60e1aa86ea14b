package io.rebalancer.stream;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.ModelState;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.market.PauseState;
import io.rebalancer.book.order.InvestorOrders;
import io.rebalancer.book.order.Proposal;

/** Whom a stored value belongs to. That decides where it goes when the number of books changes. */
enum StateKeyScope {
  /** One investor, whose id ends the key. */
  INVESTOR,
  /** A market, its pause, a model or a symbol, of which every book has a copy. */
  MARKET,
  /** A market, model or split that the book has not applied to all its investors. */
  PENDING_CHANGE,
  READ_POSITION,
  /** An investor or a market. The key is a hash, so it does not say which. */
  IDEMPOTENCY_KEY,
  ACTIVITY_HOLD,
  HEADER;

  static StateKeyScope of(String key) {
    return switch (key.substring(0, key.indexOf('/') + 1)) {
      case InvestorState.KEY_PREFIX,
          JournalEntry.KEY_PREFIX,
          DecisionState.KEY_PREFIX,
          InvestorOrders.KEY_PREFIX,
          Proposal.KEY_PREFIX ->
          INVESTOR;
      case "m/", "s/", PauseState.KEY_PREFIX, ModelState.KEY_PREFIX -> MARKET;
      case "c/" -> PENDING_CHANGE;
      case ReadPositions.PREFIX -> READ_POSITION;
      case IdempotencyKeys.PREFIX -> IDEMPOTENCY_KEY;
      case ActivityHolds.PREFIX -> ACTIVITY_HOLD;
      case BookLoader.HEADER_KEY -> HEADER;
      default ->
          throw new ServiceException(
              "The changelog has the key "
                  + key
                  + ", which this release does not know: use the release that wrote it.");
    };
  }

  /** The investor of a key whose scope is {@link #INVESTOR}. An id may contain slashes. */
  static String investorOf(String key) {
    int prefixEnd = key.indexOf('/') + 1;
    boolean numbered =
        key.startsWith(JournalEntry.KEY_PREFIX) || key.startsWith(Proposal.KEY_PREFIX);
    return key.substring(numbered ? key.indexOf('/', prefixEnd) + 1 : prefixEnd);
  }
}
