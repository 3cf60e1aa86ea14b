package io.rebalancer.book.ledger;

import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Market;
import org.jspecify.annotations.Nullable;

/**
 * Books the activity between two opening balances on the earlier one. The later one includes its
 * cash and shares, but not its gains and losses, and those must not depend on whether the activity
 * or the new account arrived first.
 */
public final class ReplacedAccount {
  private final Journal journal;
  private final MarketCheck market;

  public ReplacedAccount(Journal journal, MarketRegistry markets, @Nullable Market market) {
    this.journal = journal;
    this.market = new MarketCheck(markets, market);
  }

  /**
   * Records the gains of that activity.
   *
   * @param rules those of the earlier balance
   * @return the later balance, with the losses that are still washable unless it states its own
   */
  public OpeningBalance close(
      OpeningBalance earlier, BookingRules rules, OpeningBalance later, WorkBudget budget) {
    AmendmentPlan plan = journal.plan(later);
    RunningLedger ledger = new RunningLedger(earlier.ledger(), rules);
    for (JournalEntry stored : journal.after(Journal.Cursor.START)) {
      if (later.includes(stored) && !earlier.includes(stored) && plan.counts(stored)) {
        JournalEntry entry = journal.withLotsHeldIn(ledger, market.valued(stored));
        journal.update(entry, entry.status(), book(entry, ledger), budget);
        budget.spend(1 + ledger.takeWork());
      }
    }
    return later.inheriting(ledger.losses());
  }

  private Realisation book(JournalEntry entry, RunningLedger ledger) {
    try {
      market.check(entry, ledger);
      return ledger.book(entry);
    } catch (Refusal refusal) {
      // The replay on the later balance reports that it was skipped.
      return Realisation.NONE;
    }
  }
}
