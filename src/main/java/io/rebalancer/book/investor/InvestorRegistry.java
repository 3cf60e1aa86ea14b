package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.ledger.JournalListener;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The investors of a book. It applies each event to their subscriptions and journals, and has the
 * {@link AccountProjector} work out the accounts.
 */
public final class InvestorRegistry {
  private final Map<String, Investor> byId = new LinkedHashMap<>();
  private final PendingChanges pending = new PendingChanges();
  private final @Nullable InvestorCache cache;
  private final SubscriptionValidator validator;
  private final ModelResolver resolver;
  private final AccountProjector projector;
  private final MarketChangeQueue marketChanges;
  private final ActivityRetention retention;
  private final InvestorOutput output;
  private final Supplier<Journal> journals;

  /**
   * Creates a registry with no investors.
   *
   * @param storage null to keep every investor's details in the heap
   */
  public InvestorRegistry(
      MarketRegistry markets,
      ModelRegistry models,
      Duration activityRetention,
      long now,
      InvestorListener listener,
      JournalListener journalListener,
      InvestorOutput output,
      @Nullable InvestorStorage storage) {
    this.output = output;
    journals = () -> new Journal(output, output, output, journalListener);
    cache =
        storage == null
            ? null
            : new InvestorCache(
                new InvestorLoader(storage.source(), markets, pending, journals), storage);
    resolver = new ModelResolver(models, output);
    validator = new SubscriptionValidator(markets, resolver, output, output);
    projector = new AccountProjector(markets, pending, listener, output);
    marketChanges =
        new MarketChangeQueue(pending, byId.values(), validator, projector, listener, output);
    retention =
        new ActivityRetention(
            activityRetention, now, byId, markets, marketChanges, projector, output);
  }

  /** Returns the investor, who is created if the id is new. */
  public Investor get(String id) {
    Investor investor = byId.get(id);
    if (investor == null) {
      // The last decision and the API's view keep the id too.
      String shared = id.intern();
      investor = cache == null ? new Investor(shared, journals.get()) : new Investor(shared, cache);
      byId.put(shared, investor);
    }
    return investor;
  }

  public @Nullable Investor find(String id) {
    return byId.get(id);
  }

  public Collection<Investor> all() {
    return Collections.unmodifiableCollection(byId.values());
  }

  public void restore(InvestorState state) {
    get(state.investorId()).restore(state);
    pending.continueAfter(state.lastMarketChange());
  }

  public void restore(JournalEntry entry) {
    get(entry.activity().investorId()).restore(entry);
    retention.restore(entry);
  }

  public void restore(MarketChange change) {
    pending.add(change);
  }

  /**
   * Rebuilds an investor's account once all the state has been restored. While {@link
   * #hasUnfinishedReplay} is true, it must be called again for the same investor.
   */
  public void rebuildAccount(Investor investor, WorkBudget budget) {
    if (hasUnfinishedReplay()) {
      projector.resume(investor, budget);
    } else {
      boolean mayDiffer = investor.isReplaying() || marketChanges.affects(investor, budget);
      projector.restore(investor, mayDiffer, budget);
    }
  }

  public boolean hasUnfinishedReplay() {
    return projector.nextUnfinished() != null;
  }

  /** Returns false while a replay or a queued change may have outdated some investor's problem. */
  public boolean areAllCurrent() {
    return !hasUnfinishedReplay() && pending.isEmpty();
  }

  public void subscribe(
      SubscriptionUpdate update, SourceRecord source, long now, WorkBudget budget) {
    Investor investor = getCaughtUp(update.investorId(), source, now, budget);
    long time = update.timestamp();
    if (time < investor.unsubscribedAt()
        && !ClockSkew.isSuperseded(investor.unsubscribedAt(), now, time, now)) {
      return;
    }
    InvestorState before = investor.state();
    SubscriptionVersion version;
    StatedTotals stated;
    try {
      update.subscription().requireDatedBy(ClockSkew.latestDate(now));
      version =
          resolver.resolve(
              new SubscriptionVersion(
                  investor.nextNumber(),
                  time,
                  update.subscription().toBuilder()
                      .account(null)
                      .reserve(null)
                      .yearToDate(null)
                      .lossSales(null)
                      .washableLosses(null)
                      .build(),
                  SubscriptionValidator.openingBalance(update, investor, now),
                  source,
                  ValidationStatus.UNCHECKED,
                  update.ownTerms() == null ? null : ModelLink.unresolved(update.ownTerms())));
      stated = SubscriptionValidator.statedTotals(update, version, investor, now);
      output.checkRecordSize(before.plus(version, stated));
    } catch (InvalidInputException refusal) {
      validator.reject(source, requireNonNull(refusal.getMessage()));
      return;
    }
    investor.discardDamage(output);
    investor.subscribe(version, stated, now);
    output.termsReceived(update, source);
    validator.validate(investor, each -> each.opening() == null && each.timestamp() > time);
    projector.update(investor, before, source.timestamp(), budget);
  }

  public void unsubscribe(Unsubscription end, SourceRecord source, long now, WorkBudget budget) {
    Investor investor = getCaughtUp(end.investorId(), source, now, budget);
    InvestorState before = investor.state();
    boolean wasDamaged = investor.isDamaged();
    if (wasDamaged) {
      investor.discardDamage(output);
      projector.closeAccount(investor);
    }
    investor.unsubscribe(end.timestamp(), now);
    if (wasDamaged || investor.subscriptions().list().size() < before.subscriptions().size()) {
      output.termsEnded(end, source);
    }
    validator.validate(
        investor,
        each -> each.opening() == null && investor.subscriptions().accountBefore(each) == null);
    projector.update(investor, before, source.timestamp(), budget);
  }

  public void addActivity(Activity sent, SourceRecord source, long now, WorkBudget budget) {
    Investor investor = getCaughtUp(sent.investorId(), source, now, budget);
    Activity activity = investor.journal().notBeforeItsOrder(sent, now);
    JournalEntry entry =
        new JournalEntry(investor.nextNumber(), activity, source, now, EntryStatus.WAITING, true);
    if (retention.hasExpired(source, now)
        && activity.timestamp() <= investor.expiredUpTo()
        && !investor.journal().contains(activity.activityId())) {
      investor
          .journal()
          .reject(
              entry,
              "its record is of "
                  + Messages.time(source.timestamp())
                  + ", and the ids of that time are no longer remembered, so it was taken for a repeat."
                  + " Send it again only if the account lacks it");
    } else if (mayBeInExpiredTotals(investor, activity)) {
      investor
          .journal()
          .reject(
              entry,
              "it is dated "
                  + Messages.time(activity.timestamp())
                  + ", before the accountAsOf and before all that is still remembered, so it was skipped"
                  + (entry.isSale() && investor.subscriptions().hasGainsTax()
                      ? ". Unless it is a repeat, its gain is unknown. If it was at a loss, state that in lossSales"
                      : ""));
    } else if (!investor.journal().contains(activity.activityId())
        && entry.amended().stream().anyMatch(investor::hasForgotten)) {
      investor
          .journal()
          .reject(
              entry,
              "it names "
                  + Messages.list(entry.amended())
                  + ", which is no longer remembered. To mend the account, send it again");
    } else {
      boolean corrects = investor.journal().contains(activity.activityId());
      if (investor.addActivity(entry)) {
        projector.append(investor, entry, corrects, budget);
      }
    }
  }

  /** The cash would skip such an activity, but the totals would count a repeat of it twice. */
  private static boolean mayBeInExpiredTotals(Investor investor, Activity activity) {
    ActiveSubscription active = investor.active();
    return active != null
        && activity.timestamp() < active.openedAt()
        && activity.timestamp() <= investor.expiredUpTo()
        && !investor.journal().contains(activity.activityId());
  }

  /** Returns the investor that a record is for, with every earlier market change applied. */
  private Investor getCaughtUp(String id, SourceRecord source, long now, WorkBudget budget) {
    retention.observe(source, now);
    Investor investor = get(id);
    marketChanges.applyTo(investor, budget);
    return investor;
  }

  /** Queues a new version of a market, against which the subscriptions are validated again. */
  public void queueMarket(Market market, long timestamp) {
    marketChanges.add(market, timestamp);
  }

  /** Queues a model whose followers get other terms. */
  public void queueModel(String modelId, long timestamp) {
    marketChanges.addModel(modelId, timestamp);
  }

  public void queueSplit(String symbol, StockSplit split) {
    marketChanges.add(symbol, split);
  }

  /** Applies the queued markets, models and splits to as many investors as the budget allows. */
  public void applyMarketChanges(WorkBudget budget) {
    marketChanges.advance(budget);
  }

  /**
   * Sets the cost bases that were left out to the market's first prices. Investors beyond the
   * budget get theirs in {@link #catchUp}.
   */
  public void fillInCostBases(LiveMarket market, WorkBudget budget) {
    for (Investor investor : projector.lackingCostBasis(market, Math.max(0, budget.left()))) {
      if (budget.remains()) {
        catchUp(investor, budget);
        budget.spend(1);
      }
    }
  }

  /**
   * Does all the deferred work for one investor: markets, models, splits, validation, cost bases
   * and a new year. It loads nothing if there is none.
   */
  public void catchUp(Investor investor, WorkBudget budget) {
    marketChanges.applyTo(investor, budget);
    if ((investor.hasYearEnded() && !investor.isReplaying())
        || validator.hasDeferredValidation(investor)
        || projector.canFillInCostBasis(investor)) {
      InvestorState before = investor.state();
      validator.validate(investor, each -> false);
      projector.update(investor, before, -1, budget);
    }
  }

  /**
   * Continues the work that did not fit in an event's budget, and expires old activity.
   *
   * @param work the size of the budget for one replay, and of that for all else
   * @return false if there was nothing to do
   */
  public boolean doDeferredWork(long now, long work) {
    Investor replaying = projector.nextUnfinished();
    if (replaying != null) {
      WorkBudget budget = new WorkBudget(work);
      marketChanges.applyTo(replaying, budget);
      projector.resume(replaying, budget);
    }
    WorkBudget budget = new WorkBudget(work);
    return marketChanges.advance(budget) || retention.advance(now, budget) || replaying != null;
  }

  /** Unloads the investors for whom the heap has no room. To be called between pieces of work. */
  public void trimCache() {
    if (cache != null) {
      cache.trim();
    }
  }

  public void close() {
    if (cache != null) {
      cache.close();
    }
  }
}
