package io.rebalancer.book.ledger;

import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Market;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Books the activity between two opening balances on the earlier one. The later one includes its
 * cash and shares, but not its gains and losses, and those must not depend on whether the activity
 * or the new account arrived first.
 */
public final class ReplacedAccount {
  private final Journal journal;
  private final MarketCheck market;

  /** The numbers of the sales that {@link #close} has found an earlier balance for. */
  private final Set<Long> closedSales = new HashSet<>();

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
        journal.update(entry, entry.status(), book(entry, ledger, rules), budget);
        if (entry.isSale()) {
          closedSales.add(entry.number());
        }
        budget.spend(1 + ledger.takeWork());
      }
    }
    return later.inheriting(ledger.losses());
  }

  /**
   * After each {@link #close}, counts the sales that came too late for any earlier balance as sales
   * at a loss, so that their symbols are not bought back.
   */
  public void markUnknownGains(OpeningBalance inForce, BookingRules rules, WorkBudget budget) {
    AmendmentPlan plan = journal.plan(inForce);
    for (JournalEntry stored : journal.after(Journal.Cursor.START)) {
      if (stored.isSale()
          && inForce.includes(stored)
          && !closedSales.contains(stored.number())
          && (stored.hasUnknownGain() || wasNeverBooked(stored))
          && plan.counts(stored)) {
        JournalEntry entry = market.valued(stored);
        journal.update(entry, entry.status(), Realisation.unknown(entry, rules), budget);
      }
    }
  }

  private static boolean wasNeverBooked(JournalEntry entry) {
    return entry.outcome() == null
        && !entry.status().isBooked()
        && entry.status() != EntryStatus.SKIPPED;
  }

  private Realisation book(JournalEntry entry, RunningLedger ledger, BookingRules rules) {
    try {
      market.check(entry, ledger);
      return ledger.book(entry);
    } catch (Refusal refusal) {
      // The replay on the later balance reports that it was skipped.
      return Realisation.unknown(entry, rules);
    }
  }
}
