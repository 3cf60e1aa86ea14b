package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalNumbers;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.ledger.RunningTotals;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.state.StateSource;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reads an investor's details from the store, exactly as they were when they were unloaded.
 *
 * <p>Unlike the {@link AccountProjector}, it decides nothing and reports nothing. It takes each
 * entry's status as it is stored, and leaves out the splits that came after the account was worked
 * out, so that applying them is still seen as a change.
 */
final class InvestorLoader {
  private final StateSource source;
  private final MarketRegistry markets;
  private final PendingChanges pending;
  private final Supplier<Journal> journals;

  InvestorLoader(
      StateSource source,
      MarketRegistry markets,
      PendingChanges pending,
      Supplier<Journal> journals) {
    this.source = source;
    this.markets = markets;
    this.pending = pending;
    this.journals = journals;
  }

  /** Reads the subscriptions and the journal. */
  InvestorDetails read(Investor investor, JournalNumbers numbers) {
    Journal journal = journals.get();
    InvestorDetails details = new InvestorDetails(journal);
    if (investor.hasStoredState()) {
      details.restore((InvestorState) source.read(InvestorState.KEY_PREFIX + investor.id()));
    }
    numbers.forEach(
        number ->
            journal.restore((JournalEntry) source.read(JournalEntry.key(number, investor.id()))));
    return details;
  }

  /** Works out the account of a subscribed investor from what {@link #read} gave. */
  ActiveSubscription account(Investor investor, InvestorDetails details, InvestorOutline outline) {
    SubscriptionHistory history = details.subscriptions();
    SubscriptionVersion terms = requireNonNull(history.versionWithTerms());
    SubscriptionVersion account = requireNonNull(history.versionWithAccount());
    OpeningBalance opening = requireNonNull(account.opening());
    Function<String, List<StockSplit>> splits =
        symbol -> pending.splitsKnownAt(investor.projectedAt(), symbol, markets.splits(symbol));
    Collection<JournalEntry> entries = details.journal().entries();
    Ledger ledger =
        entries.isEmpty()
            ? opening.ledger()
            : opening.plus(entries, history.rules(account, splits)).ledger();
    RunningTotals totals =
        history
            .openingTotals(terms.terms().yearStart())
            .plus(entries, entry -> opening.counts(entry, investor.unsubscribedAt()));
    Ledger adjusted = ledger.adjustedFor(splits);
    Subscription subscription = null;
    String fault = null;
    try {
      subscription =
          ActiveSubscription.combine(
              terms.terms(),
              adjusted,
              adjusted.asOf(outline.accountAsOf()),
              totals,
              investor.year());
    } catch (InvalidInputException alreadyReported) {
      fault = ActiveSubscription.fault(alreadyReported, adjusted);
    }
    return new ActiveSubscription(
        terms.terms(),
        terms.link(),
        terms.number(),
        account.number(),
        investor.market(),
        ledger,
        totals,
        investor.year(),
        opening.asOf(),
        outline.countedUpTo(),
        subscription,
        fault);
  }
}
