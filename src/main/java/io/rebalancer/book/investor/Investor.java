package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.state.StateSink;
import java.time.MonthDay;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One investor's subscriptions and journal, and the account that follows from them. Other packages
 * can only read it and mark it damaged. {@link InvestorState} describes the fields that are stored.
 */
public final class Investor {
  private final String id;
  private final SubscriptionHistory subscriptions = new SubscriptionHistory();
  private final Journal journal;
  private long lastNumber;
  private long unsubscribedAt = Long.MIN_VALUE;
  private long expiredUpTo = Long.MIN_VALUE;
  private InvestorVersions versions = InvestorVersions.START;
  private long lastMarketChange;
  private boolean replaying;
  private int year = InvestorState.NO_YEAR;
  private List<String> damagedKeys = List.of();
  private long damageFoundAt;
  private @Nullable ActiveSubscription active;

  Investor(String id, Journal journal) {
    this.id = id;
    this.journal = journal;
  }

  public String id() {
    return id;
  }

  /** Null while no subscription is in force. */
  public @Nullable ActiveSubscription active() {
    return active;
  }

  /** Returns true while a subscription is in force. */
  public boolean isSubscribed() {
    return active != null;
  }

  /** The market of the subscription in force. Only while {@link #isSubscribed}. */
  public LiveMarket market() {
    return requireNonNull(active).market();
  }

  /** A hint that {@link #active} will not be needed soon. */
  public void unload() {}

  public InvestorVersions versions() {
    return versions;
  }

  /** Returns true while a replay of the journal is unfinished, so that {@link #active} is stale. */
  public boolean isReplaying() {
    return replaying;
  }

  /** Returns true if one of its stored values cannot be read, so that the account is unknown. */
  public boolean isDamaged() {
    return !damagedKeys.isEmpty();
  }

  /** The market of the newest terms that were not refused, or null if there are none. */
  public @Nullable String marketId() {
    SubscriptionVersion version = subscriptions.versionWithTerms();
    return version == null ? null : version.terms().marketId();
  }

  SubscriptionHistory subscriptions() {
    return subscriptions;
  }

  Journal journal() {
    return journal;
  }

  long nextNumber() {
    return lastNumber + 1;
  }

  long unsubscribedAt() {
    return unsubscribedAt;
  }

  long expiredUpTo() {
    return expiredUpTo;
  }

  long lastMarketChange() {
    return lastMarketChange;
  }

  int year() {
    return year;
  }

  long damageFoundAt() {
    return damageFoundAt;
  }

  /** Returns true if it never had a subscription, so that it can go once its activity expires. */
  boolean hasOnlyActivity() {
    return subscriptions.isEmpty() && unsubscribedAt == Long.MIN_VALUE && !isDamaged();
  }

  InvestorState state() {
    return state(subscriptions.list(), subscriptions.totals());
  }

  InvestorState stateWith(SubscriptionVersion added, @Nullable StatedTotals stated) {
    return state(
        Stream.concat(subscriptions.list().stream(), Stream.of(added)).toList(),
        subscriptions.totals().plus(stated));
  }

  private InvestorState state(List<SubscriptionVersion> history, TotalsHistory totals) {
    return new InvestorState(
        id,
        history,
        lastNumber,
        unsubscribedAt,
        expiredUpTo,
        versions,
        lastMarketChange,
        replaying,
        totals,
        subscriptions.firstDroppedAccountAt(),
        year);
  }

  void restore(InvestorState state) {
    subscriptions.restore(state);
    lastNumber = Math.max(lastNumber, state.lastNumber());
    unsubscribedAt = state.unsubscribedAt();
    expiredUpTo = state.expiredUpTo();
    versions = state.versions();
    lastMarketChange = state.lastMarketChange();
    replaying = state.replaying();
    year = state.year();
  }

  void restore(JournalEntry entry) {
    journal.restore(entry);
    lastNumber = Math.max(lastNumber, entry.number());
  }

  /** Notes a stored journal entry that cannot be read. */
  public void markDamaged(String key, long now) {
    damageFoundAt = now;
    damagedKeys = Stream.concat(damagedKeys.stream(), Stream.of(key)).toList();
  }

  /**
   * Notes that the {@link InvestorState} cannot be read. The account version goes on from the
   * clock's milliseconds, which are above any version that has been used.
   */
  public void markStateDamaged(String key, long now) {
    versions = new InvestorVersions(0, 0, now, null, Long.MIN_VALUE, Long.MIN_VALUE);
    markDamaged(key, now);
  }

  /** Deletes the values that cannot be read, if any, and the subscriptions that relied on them. */
  void discardDamage(StateSink store) {
    if (isDamaged()) {
      damagedKeys.forEach(key -> store.store(key, null));
      damagedKeys = List.of();
      subscriptions.removeUpTo(Long.MAX_VALUE);
    }
  }

  void subscribe(SubscriptionVersion version, @Nullable StatedTotals stated, long now) {
    lastNumber = version.number();
    unsubscribedAt = Math.min(unsubscribedAt, version.timestamp());
    subscriptions.backdateSkewed(version.timestamp(), now);
    subscriptions.add(version, stated);
  }

  void unsubscribe(long timestamp, long now) {
    unsubscribedAt = Math.max(unsubscribedAt, timestamp);
    subscriptions.backdateSkewed(timestamp, now);
    subscriptions.removeUpTo(timestamp);
  }

  /** Adds an entry to the journal. Returns false for a duplicate. */
  boolean addActivity(JournalEntry entry) {
    boolean added = journal.add(entry);
    if (added) {
      lastNumber = entry.number();
    }
    return added;
  }

  /** Books the entries that have left the journal on the opening balances and totals. */
  void carryForward(List<JournalEntry> expired, Function<String, List<StockSplit>> splits) {
    subscriptions.updateOpenings(opening -> opening.plus(expired, splits));
    OpeningBalance opening =
        requireNonNull(requireNonNull(subscriptions.versionWithAccount()).opening());
    MonthDay yearStart = requireNonNull(active).terms().yearStart();
    for (JournalEntry entry : expired) {
      if (opening.counts(entry, unsubscribedAt)) {
        subscriptions.addToTotals(entry, yearStart);
        expiredUpTo = Math.max(expiredUpTo, entry.activity().timestamp());
      }
    }
  }

  void markMarketChangesApplied(long lastChange) {
    lastMarketChange = lastChange;
  }

  void setReplaying(boolean unfinished) {
    replaying = unfinished;
  }

  /** Sets the result of a finished replay. */
  void activate(ActiveSubscription subscription, InvestorVersions newVersions) {
    active = subscription;
    versions = newVersions;
    year = subscription.year();
    replaying = false;
  }

  /** Closes the account. */
  void deactivate() {
    active = null;
    versions = versions.afterUnsubscribe();
    expiredUpTo = Long.MIN_VALUE;
  }
}
