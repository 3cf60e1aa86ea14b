package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.MarketRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * Expires old activity: it moves from the journal into the opening balance, a little at a time.
 *
 * <p>The cutoff moves back by the consumer lag, so that after an outage the duplicates in the
 * backlog are still recognised.
 */
final class ActivityRetention {
  /** How many sweeps over all investors there are in one retention period. */
  private static final int SWEEPS_PER_RETENTION = 100;

  /** The delay before the first sweep, so that the lag is measured before anything expires. */
  private static final long FIRST_SWEEP_MILLIS = Duration.ofMinutes(5).toMillis();

  /** The investors that the current sweep has not finished. */
  private final Deque<Investor> remaining = new ArrayDeque<>();

  private final Map<String, Investor> investors;
  private final MarketRegistry markets;
  private final MarketChangeQueue marketChanges;
  private final AccountProjector projector;
  private final AccountSink accounts;
  private final long retentionMillis;
  private long nextSweep;

  /** Activity from before this time has expired, or does so in the current sweep. */
  private long cutoff;

  /** The longest time that a record read since the last sweep had waited. */
  private long lag;

  ActivityRetention(
      Duration retention,
      long now,
      Map<String, Investor> investors,
      MarketRegistry markets,
      MarketChangeQueue marketChanges,
      AccountProjector projector,
      AccountSink accounts) {
    this.accounts = accounts;
    this.investors = investors;
    this.markets = markets;
    this.marketChanges = marketChanges;
    this.projector = projector;
    retentionMillis = retention.toMillis();
    cutoff = now - retentionMillis;
    nextSweep = now + Math.min(FIRST_SWEEP_MILLIS, retentionMillis / SWEEPS_PER_RETENTION);
  }

  void restore(JournalEntry entry) {
    cutoff = Math.min(cutoff, entry.receivedAt());
  }

  /** Measures the lag. A record from before the cutoff was backdated, and must not stop expiry. */
  void observe(SourceRecord source, long now) {
    if (source.timestamp() >= Math.max(0, cutoff)) {
      lag = Math.max(lag, now - source.timestamp());
    }
  }

  /** Returns true if the record is older than the time for which activity ids are kept. */
  boolean hasExpired(SourceRecord source, long now) {
    return source.timestamp() >= 0 && source.timestamp() < now - retentionMillis;
  }

  /** Returns false if there was nothing to do. */
  boolean advance(long now, WorkBudget budget) {
    if (remaining.isEmpty() && now >= nextSweep) {
      nextSweep = now + retentionMillis / SWEEPS_PER_RETENTION;
      cutoff = Math.max(cutoff, now - lag - retentionMillis);
      lag = 0;
      remaining.addAll(investors.values());
    }
    boolean any = !remaining.isEmpty();
    while (!remaining.isEmpty() && budget.remains()) {
      if (expire(remaining.getFirst(), budget)) {
        remaining.removeFirst();
      }
    }
    return any;
  }

  /** Returns true once this sweep has nothing more to expire for the investor. */
  private boolean expire(Investor investor, WorkBudget budget) {
    long limit = 1 + budget.left() / WorkBudget.WRITE;
    marketChanges.applyTo(investor, budget);
    budget.spend(1);
    if (investor.isReplaying() || investor.isDamaged()) {
      return true;
    }
    boolean wasLoaded = investor.isLoaded();
    List<JournalEntry> expired =
        investor.firstEntryAt() < cutoff ? carryForward(investor, limit, budget) : List.of();
    budget.spend((long) WorkBudget.WRITE * expired.size());
    if (!expired.isEmpty()) {
      investor.journal().expire(expired);
    }
    if (!expired.isEmpty() && !investor.hasOnlyActivity()) {
      projector.store(investor, budget);
    }
    if (investor.hasOnlyActivity() && investor.journalSize() == 0) {
      investors.remove(investor.id(), investor);
      investor.discard();
    } else if (!wasLoaded && expired.size() < limit) {
      investor.unload();
    }
    return expired.size() < limit;
  }

  /**
   * Merges old entries into the opening balances, and returns them. Those share one record, so what
   * would make it too large stays in the journal, which has a record for each entry.
   */
  private List<JournalEntry> carryForward(Investor investor, long limit, WorkBudget budget) {
    List<JournalEntry> oldest = investor.journal().expirable(cutoff, limit);
    ActiveSubscription active = investor.active();
    if (active == null || oldest.isEmpty()) {
      return oldest;
    }
    if (active.subscription() == null && active.ledger().lotCount() > 0) {
      return List.of();
    }
    if (tryMerge(investor, oldest, budget)) {
      return oldest;
    }
    // Later sales may take away the lots that the oldest entries add.
    List<JournalEntry> all = investor.journal().expirable(cutoff, Long.MAX_VALUE);
    return all.size() > oldest.size() && tryMerge(investor, all, budget) ? all : List.of();
  }

  /** The accounts that have been replaced make way, if they are what leaves no room. */
  private boolean tryMerge(Investor investor, List<JournalEntry> entries, WorkBudget budget) {
    if (tryMerge(investor, entries, SubscriptionHistory.of(investor.state()), budget)) {
      return true;
    }
    SubscriptionHistory shorter = SubscriptionHistory.of(investor.state());
    return shorter.dropReplacedAccounts() && tryMerge(investor, entries, shorter, budget);
  }

  private boolean tryMerge(
      Investor investor,
      List<JournalEntry> entries,
      SubscriptionHistory history,
      WorkBudget budget) {
    InvestorState merged = investor.stateAfter(entries, history, markets::splits);
    SubscriptionVersion account = requireNonNull(history.versionWithAccount());
    int lots = requireNonNull(account.opening()).ledger().lotCount();
    budget.spend((long) lots + entries.size());
    // Lots must leave room for the account to be sent again.
    if (!accounts.fits(lots == 0 ? merged : merged.plus(account, null))) {
      return false;
    }
    investor.carryForward(merged);
    return true;
  }
}
