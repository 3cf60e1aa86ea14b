package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalNumbers;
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
 * can only read it, unload it and mark it damaged. {@link InvestorState} describes the fields that
 * are stored.
 *
 * <p>This object is small and permanent. Its {@link InvestorDetails} may be out of the heap, and
 * are then loaded by {@link #active}, {@link #marketId}, {@link #subscriptions} and {@link
 * #journal}. Only the book's thread may use it.
 */
public final class Investor {
  private final String id;

  /** Null in a book that keeps everything in the heap. */
  private final @Nullable InvestorCache cache;

  private long lastNumber;
  private long unsubscribedAt = Long.MIN_VALUE;
  private long expiredUpTo = Long.MIN_VALUE;
  private InvestorVersions versions = InvestorVersions.START;
  private long lastMarketChange;
  private boolean replaying;
  private int year = InvestorState.NO_YEAR;
  private List<String> damagedKeys = List.of();
  private long damageFoundAt;
  private boolean hasStoredState;

  // What each tick asks about the subscription in force.
  private @Nullable LiveMarket market;
  private long yearEndsAt;
  private List<String> symbolsLackingBasis = List.of();
  private List<String> uncheckedMarketsAtUnload = List.of();

  private long projectedAt;
  private long chargedBytes;

  // Exactly one of these three is set. The last is only for the time of a restore.
  private @Nullable InvestorDetails details;
  private @Nullable InvestorOutline outline;
  private @Nullable JournalNumbers restoredNumbers;

  /** An investor whose details stay in the heap. */
  Investor(String id, Journal journal) {
    this.id = id;
    cache = null;
    details = new InvestorDetails(journal);
  }

  Investor(String id, InvestorCache cache) {
    this.id = id;
    this.cache = cache;
    restoredNumbers = new JournalNumbers();
  }

  public String id() {
    return id;
  }

  /** Null while no subscription is in force. It may have to be loaded from the store. */
  public @Nullable ActiveSubscription active() {
    return isSubscribed() ? details().active() : null;
  }

  /** Returns true while a subscription is in force. */
  public boolean isSubscribed() {
    return market != null;
  }

  /** The market of the subscription in force. Only while {@link #isSubscribed}. */
  public LiveMarket market() {
    return requireNonNull(market);
  }

  /** A hint that {@link #active} will not be needed soon, so that it can leave the heap. */
  public void unload() {
    if (details != null && details.entriesAndLots() < InvestorCache.LONG_JOURNAL) {
      tryUnload();
    }
  }

  /** Returns false if the details must stay. */
  boolean tryUnload() {
    InvestorDetails loaded = details;
    if (loaded == null) {
      return true;
    }
    if (cache == null
        || loaded.journal().size() >= InvestorCache.HUGE_JOURNAL
        || !loaded.matchesStore()) {
      return false;
    }
    outline = new InvestorOutline(loaded);
    uncheckedMarketsAtUnload = loaded.subscriptions().uncheckedMarkets();
    details = null;
    cache.remove(this);
    return true;
  }

  boolean isLoaded() {
    return details != null;
  }

  private InvestorDetails details() {
    return details != null ? details : load(requireNonNull(cache));
  }

  private InvestorDetails load(InvestorCache from) {
    JournalNumbers numbers =
        outline != null ? outline.journalNumbers() : requireNonNull(restoredNumbers);
    InvestorDetails loaded = from.loader().read(this, numbers);
    if (isSubscribed()) {
      loaded.setActive(from.loader().account(this, loaded, requireNonNull(outline)));
    }
    details = loaded;
    outline = null;
    restoredNumbers = null;
    from.touch(this);
    return loaded;
  }

  private void touch() {
    if (cache != null) {
      cache.touch(this);
    }
  }

  /** Gives up its place in the cache, once the book has forgotten it. */
  void discard() {
    if (cache != null) {
      cache.remove(this);
    }
  }

  long estimatedBytes() {
    return details == null ? 0 : details.estimatedBytes();
  }

  /** How much of the heap quota its details have taken. */
  long chargedBytes() {
    return chargedBytes;
  }

  void setChargedBytes(long bytes) {
    chargedBytes = bytes;
  }

  boolean hasStoredState() {
    return hasStoredState;
  }

  /** The number of the book's last {@link MarketChange} when the account was worked out. */
  long projectedAt() {
    return projectedAt;
  }

  /** Returns false if it is known without a load that this market or symbol is not named. */
  boolean mayName(String subject) {
    return outline == null || outline.mayName(subject);
  }

  int journalSize() {
    return outline != null ? outline.journalNumbers().size() : journal().size();
  }

  /** See {@link Journal#firstEntryAt}. */
  long firstEntryAt() {
    return outline != null ? outline.firstEntryAt() : journal().firstEntryAt();
  }

  /** The markets of the subscriptions that have not been validated. */
  List<String> uncheckedMarkets() {
    return outline != null ? uncheckedMarketsAtUnload : subscriptions().uncheckedMarkets();
  }

  /** The holdings of the opening balance whose cost basis waits for a first price. */
  List<String> symbolsLackingBasis() {
    return symbolsLackingBasis;
  }

  /** Returns true if the market has a price from a later year, so that the totals start again. */
  boolean hasYearEnded() {
    return market != null && market.newestPriceAt() >= yearEndsAt;
  }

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
    SubscriptionVersion version = subscriptions().versionWithTerms();
    return version == null ? null : version.terms().marketId();
  }

  SubscriptionHistory subscriptions() {
    return details().subscriptions();
  }

  Journal journal() {
    return details().journal();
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
    return !isSubscribed()
        && unsubscribedAt == Long.MIN_VALUE
        && !isDamaged()
        && (outline != null ? !outline.hasSubscriptions() : subscriptions().isEmpty());
  }

  InvestorState state() {
    return stateWith(subscriptions());
  }

  InvestorState stateWith(SubscriptionHistory history) {
    return state(history, expiredUpTo, details().forgottenIds());
  }

  /**
   * The state once these entries have left the journal, and are in the opening balances and totals.
   *
   * @param history a copy of its own, which is changed
   */
  InvestorState stateAfter(
      List<JournalEntry> expired,
      SubscriptionHistory history,
      Function<String, List<StockSplit>> splits) {
    history.addToOpenings(expired, splits);
    OpeningBalance opening = opening();
    MonthDay yearStart = requireNonNull(active()).terms().yearStart();
    long newest = expiredUpTo;
    for (JournalEntry entry : expired) {
      if (opening.counts(entry, unsubscribedAt)) {
        history.addToTotals(entry, yearStart);
        newest = Math.max(newest, entry.timestamp());
      }
    }
    return state(history, newest, details().forgottenIds().plus(expired));
  }

  private InvestorState state(
      SubscriptionHistory history, long newestExpired, ForgottenIds forgottenIds) {
    return new InvestorState(
        id,
        history.list(),
        lastNumber,
        unsubscribedAt,
        newestExpired,
        versions,
        lastMarketChange,
        replaying,
        history.totals(),
        history.firstDroppedAccountAt(),
        year,
        history.droppedGainsTax(),
        forgottenIds);
  }

  void restore(InvestorState state) {
    hasStoredState = true;
    if (details != null) {
      details.restore(state);
    }
    lastNumber = Math.max(lastNumber, state.lastNumber());
    unsubscribedAt = state.unsubscribedAt();
    expiredUpTo = state.expiredUpTo();
    versions = state.versions();
    lastMarketChange = state.lastMarketChange();
    replaying = state.replaying();
    year = state.year();
  }

  void restore(JournalEntry entry) {
    if (restoredNumbers != null && restoredNumbers.size() < InvestorCache.HUGE_JOURNAL) {
      restoredNumbers.add(entry.number());
    } else {
      journal().restore(entry);
    }
    lastNumber = Math.max(lastNumber, entry.number());
  }

  void markStored(InvestorState state) {
    details().markStored(state);
    hasStoredState = true;
    touch();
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
      subscriptions().removeUpTo(Long.MAX_VALUE);
      damagedKeys.forEach(key -> store.store(key, null));
      damagedKeys = List.of();
    }
  }

  void subscribe(SubscriptionVersion version, @Nullable StatedTotals stated, long now) {
    lastNumber = version.number();
    unsubscribedAt = Math.min(unsubscribedAt, version.timestamp());
    subscriptions().backdateSkewed(version.timestamp(), now);
    subscriptions().add(version, stated);
  }

  void unsubscribe(long timestamp, long now) {
    unsubscribedAt = Math.max(unsubscribedAt, timestamp);
    subscriptions().backdateSkewed(timestamp, now);
    subscriptions().removeUpTo(timestamp);
  }

  /** Adds an entry to the journal. Returns false for a duplicate. */
  boolean addActivity(JournalEntry entry) {
    boolean added = journal().add(entry);
    if (added) {
      lastNumber = entry.number();
      touch();
    }
    return added;
  }

  /** Takes on what {@link #stateAfter} gave. */
  void carryForward(InvestorState state) {
    details().set(state);
    expiredUpTo = state.expiredUpTo();
    symbolsLackingBasis = opening().ledger().symbolsLackingBasis();
  }

  /** The opening balance in force. Only for an investor who has one. */
  OpeningBalance opening() {
    return requireNonNull(requireNonNull(subscriptions().versionWithAccount()).opening());
  }

  /**
   * Returns true if an activity of this id is known to have expired, and no other has taken the id.
   */
  boolean hasForgotten(String activityId) {
    return !journal().contains(activityId) && details().forgottenIds().contains(activityId);
  }

  void markMarketChangesApplied(long lastChange) {
    lastMarketChange = lastChange;
  }

  void setReplaying(boolean unfinished) {
    replaying = unfinished;
  }

  /** Keeps the details in the heap until the replay ends. */
  void startProjection() {
    details().startProjection();
  }

  /**
   * Sets the result of a finished replay.
   *
   * @param lastChange the number of the book's last {@link MarketChange}
   */
  void activate(ActiveSubscription subscription, InvestorVersions newVersions, long lastChange) {
    details().setActive(subscription);
    market = subscription.market();
    yearEndsAt = subscription.totals().endOf(subscription.year());
    symbolsLackingBasis = opening().ledger().symbolsLackingBasis();
    projectedAt = lastChange;
    touch();
    versions = newVersions;
    year = subscription.year();
    replaying = false;
  }

  /** Ends a replay whose account has gone before it was ever in force. */
  void abandonProjection() {
    details().setActive(null);
    touch();
  }

  /** Closes the account. */
  void deactivate() {
    details().setActive(null);
    market = null;
    symbolsLackingBasis = List.of();
    versions = versions.afterUnsubscribe();
    expiredUpTo = Long.MIN_VALUE;
  }
}
