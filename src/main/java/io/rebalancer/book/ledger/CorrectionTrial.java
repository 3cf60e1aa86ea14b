package io.rebalancer.book.ledger;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the corrections that an account cannot take, by booking the journal with no output. Such a
 * correction must change nothing, and the activity that it replaces may come earlier in the replay.
 * It can pause at any entry.
 */
final class CorrectionTrial {
  private final Journal journal;
  private final OpeningBalance opening;
  private final BookingRules rules;
  private final MarketCheck market;
  private AmendmentPlan plan;
  private RunningLedger ledger;
  private Journal.Cursor cursor = Journal.Cursor.START;

  CorrectionTrial(Journal journal, OpeningBalance opening, BookingRules rules, MarketCheck market) {
    this.journal = journal;
    this.opening = opening;
    this.rules = rules;
    this.market = market;
    plan = journal.plan(opening);
    ledger = new RunningLedger(opening.ledger(), rules);
  }

  /**
   * Returns the plan in which every correction that counts can be booked, or null if the budget
   * ends first.
   */
  @Nullable AmendmentPlan advance(WorkBudget budget) {
    Iterator<JournalEntry> entries = journal.after(cursor).iterator();
    while (entries.hasNext()) {
      if (!budget.remains()) {
        return null;
      }
      JournalEntry entry = market.valued(entries.next());
      cursor = Journal.Cursor.of(entry);
      try {
        if (plan.counts(entry) && !opening.includes(entry)) {
          market.check(entry, ledger);
          ledger.book(journal.withLotsHeldIn(ledger, entry));
        }
      } catch (Refusal refusal) {
        if (entry.isAmendment()) {
          plan = plan.refusing(entry, refusal.reason());
          ledger = new RunningLedger(opening.ledger(), rules);
          cursor = Journal.Cursor.START;
          entries = journal.after(cursor).iterator();
        }
      }
      budget.spend(1 + ledger.takeWork());
    }
    return plan;
  }
}
