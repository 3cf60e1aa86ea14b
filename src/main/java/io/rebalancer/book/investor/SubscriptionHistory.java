package io.rebalancer.book.investor;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.BookingRules;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.ledger.RunningTotals;
import io.rebalancer.model.GainsTax;
import java.time.MonthDay;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One investor's recent subscription records, in the order of their timestamps. The newest that is
 * not refused gives the terms, and the newest of those that has an account gives the account. The
 * {@link TotalsHistory} outlasts the records that stated it.
 */
final class SubscriptionHistory {
  /**
   * The newest version, and the one before it, which returns to force if a late market makes the
   * newest invalid.
   */
  private static final int RECENT = 2;

  private static final int MAX_UNCHECKED = 16;

  private final List<SubscriptionVersion> all = new ArrayList<>(1);
  private TotalsHistory totals = TotalsHistory.EMPTY;
  private GainsTaxHistory droppedGainsTax = GainsTaxHistory.EMPTY;
  private long firstDroppedAccountAt = InvestorState.NEVER;

  /** A history that can be changed on trial. */
  static SubscriptionHistory of(InvestorState state) {
    SubscriptionHistory history = new SubscriptionHistory();
    history.restore(state);
    return history;
  }

  void restore(InvestorState state) {
    all.clear();
    state.subscriptions().forEach(version -> add(version, null));
    totals = state.totals();
    droppedGainsTax = state.droppedGainsTax();
    firstDroppedAccountAt = state.firstDroppedAccountAt();
  }

  TotalsHistory totals() {
    return totals;
  }

  GainsTaxHistory droppedGainsTax() {
    return droppedGainsTax;
  }

  long firstDroppedAccountAt() {
    return firstDroppedAccountAt;
  }

  List<SubscriptionVersion> list() {
    return List.copyOf(all);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  void add(SubscriptionVersion version, @Nullable StatedTotals stated) {
    totals = totals.plus(stated);
    all.add(version);
    all.sort(Comparator.comparingLong(SubscriptionVersion::timestamp));
  }

  void removeUpTo(long timestamp) {
    all.removeIf(version -> version.timestamp() <= timestamp);
    totals = all.isEmpty() ? TotalsHistory.EMPTY : totals.withoutUpTo(timestamp);
    droppedGainsTax =
        all.isEmpty() ? GainsTaxHistory.EMPTY : droppedGainsTax.withoutUpTo(timestamp);
    firstDroppedAccountAt = all.isEmpty() ? InvestorState.NEVER : firstDroppedAccountAt;
  }

  /** Changes each in turn, oldest first, so that a change sees those made before it. */
  void update(UnaryOperator<SubscriptionVersion> change) {
    for (int i = 0; i < all.size(); i++) {
      all.set(i, change.apply(all.get(i)));
    }
  }

  /** Puts a version in the place of the one with its number. */
  void replace(SubscriptionVersion version) {
    update(each -> each.number() == version.number() ? version : each);
  }

  void updateOpenings(UnaryOperator<OpeningBalance> change) {
    update(each -> each.opening() == null ? each : each.with(change.apply(each.opening())));
  }

  /**
   * Backdates the versions that are dated ahead of the clock, so that a record with this timestamp
   * wins.
   */
  void backdateSkewed(long timestamp, long now) {
    LongUnaryOperator backdated =
        time -> ClockSkew.isSuperseded(time, now, timestamp, now) ? timestamp : time;
    update(each -> each.withTimestamp(backdated.applyAsLong(each.timestamp())));
    totals = totals.withTimestamps(backdated);
    all.sort(Comparator.comparingLong(SubscriptionVersion::timestamp));
  }

  private GainsTaxHistory gainsTax() {
    return droppedGainsTax.plus(
        all.stream().filter(each -> !each.isRefused()).toList(), this::endOf);
  }

  private long endOf(SubscriptionVersion version) {
    return all.stream()
        .filter(each -> !each.isRefused() && each.timestamp() > version.timestamp())
        .mapToLong(SubscriptionVersion::timestamp)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Returns true if any terms that are still known have a gains tax. */
  boolean hasGainsTax() {
    return droppedGainsTax.hasAnyTax()
        || any(
            each ->
                each.terms().gainsTax() != null
                    || (each.link() != null && each.link().gainsTax().hasAnyTax()));
  }

  /**
   * The rules for booking on a version's account. It may be dated before its record, and where no
   * gains tax was in force in between, its own applies.
   */
  BookingRules rules(SubscriptionVersion account, Function<String, List<StockSplit>> splits) {
    if (!hasGainsTax()) {
      return new BookingRules(splits, time -> null);
    }
    GainsTaxHistory history = gainsTax();
    return new BookingRules(
        splits,
        time -> {
          GainsTax inForce = history.at(time);
          return inForce == null && time < account.timestamp()
              ? account.gainsTaxChanges().get(0).terms()
              : inForce;
        });
  }

  /** Books the entries that have left the journal on every opening balance. */
  void addToOpenings(List<JournalEntry> expired, Function<String, List<StockSplit>> splits) {
    update(
        each ->
            each.opening() == null
                ? each
                : each.with(each.opening().plus(expired, rules(each, splits))));
  }

  /** The reserve and the year's totals before the journal's first entry. */
  RunningTotals openingTotals(MonthDay yearStart) {
    return totals.opening(
        number -> any(each -> each.number() == number && each.isRefused()), yearStart);
  }

  void addToTotals(JournalEntry expired, MonthDay yearStart) {
    totals = totals.after(expired, yearStart);
  }

  /** Returns true if a split of this symbol changes any opening balance. */
  boolean anyOpensWith(String symbol) {
    return any(
        each ->
            each.opening() != null && each.opening().ledger().symbols().anyMatch(symbol::equals));
  }

  private boolean any(Predicate<SubscriptionVersion> wanted) {
    return all.stream().anyMatch(wanted);
  }

  /** The markets of the versions that have not been validated. Nearly always there are none. */
  List<String> uncheckedMarkets() {
    List<String> marketIds = List.of();
    for (SubscriptionVersion each : all) {
      if (each.validation() == ValidationStatus.UNCHECKED) {
        marketIds = Stream.concat(marketIds.stream(), Stream.of(each.terms().marketId())).toList();
      }
    }
    return marketIds;
  }

  /** Returns true if any version follows this model. */
  boolean follows(String modelId) {
    return any(each -> each.follows(modelId));
  }

  boolean followsAnyModel() {
    return any(each -> each.link() != null);
  }

  boolean anyInMarket(String marketId) {
    return any(each -> each.terms().marketId().equals(marketId));
  }

  @Nullable SubscriptionVersion versionWithTerms() {
    return newest(all.size(), each -> true);
  }

  @Nullable SubscriptionVersion versionWithAccount() {
    return newest(all.size(), each -> each.opening() != null);
  }

  /** The version whose account an update keeps, or replaces with its own. */
  @Nullable SubscriptionVersion accountBefore(SubscriptionVersion update) {
    return newest(all.indexOf(update), each -> each.opening() != null);
  }

  /** Returns true if an update follows an account that has since been replaced and dropped. */
  boolean followsDroppedAccount(SubscriptionVersion update) {
    return firstDroppedAccountAt <= update.timestamp() && versionWithAccount() != null;
  }

  private @Nullable SubscriptionVersion newest(int end, Predicate<SubscriptionVersion> wanted) {
    for (int i = end - 1; i >= 0; i--) {
      if (!all.get(i).isRefused() && wanted.test(all.get(i))) {
        return all.get(i);
      }
    }
    return null;
  }

  /** Drops the versions that can no longer come into force. */
  void prune() {
    int size = all.size();
    if (size <= RECENT) {
      return;
    }
    Predicate<SubscriptionVersion> accepted =
        each -> each.validation() == ValidationStatus.ACCEPTED;
    Predicate<SubscriptionVersion> hasAccount = each -> each.opening() != null;
    Set<Long> kept = new HashSet<>();
    for (int end = size - RECENT + 1; end <= size; end++) {
      Stream.of(
              all.get(end - 1),
              newest(end, hasAccount),
              newest(end, accepted),
              newest(end, accepted.and(hasAccount)),
              versionWithTerms())
          .filter(Objects::nonNull)
          .forEach(each -> kept.add(each.number()));
    }
    // A late sale that the account in force includes gets its gains from the one before.
    SubscriptionVersion account = versionWithAccount();
    SubscriptionVersion replaced = account == null ? null : accountBefore(account);
    if (replaced != null && hasGainsTax()) {
      kept.add(replaced.number());
    }
    all.subList(Math.max(0, size - MAX_UNCHECKED), size).stream()
        .filter(
            each ->
                each.validation() == ValidationStatus.UNCHECKED
                    || awaitsAccount(each)
                    || each.awaitsModel())
        .forEach(each -> kept.add(each.number()));
    all.stream().filter(each -> !kept.contains(each.number())).toList().forEach(this::drop);
    totals = totals.pruned(kept::contains);
  }

  /**
   * Returns true if its totals and its gains tax would count, were an earlier account to arrive.
   */
  private boolean awaitsAccount(SubscriptionVersion version) {
    return version.isRefused() && version.opening() == null && accountBefore(version) == null;
  }

  /** Drops the accounts before an accepted one in force. Returns false if there were none. */
  boolean dropReplacedAccounts() {
    SubscriptionVersion account = versionWithAccount();
    if (account == null || account.validation() != ValidationStatus.ACCEPTED) {
      return false;
    }
    List<SubscriptionVersion> replaced =
        all.subList(0, all.indexOf(account)).stream()
            .filter(each -> each.opening() != null)
            .toList();
    replaced.forEach(this::drop);
    return !replaced.isEmpty();
  }

  private void drop(SubscriptionVersion version) {
    all.remove(version);
    if (version.isRefused()) {
      totals = totals.without(version.number());
      return;
    }
    droppedGainsTax = droppedGainsTax.plus(List.of(version), this::endOf).pruned();
    if (version.opening() != null) {
      firstDroppedAccountAt = Math.min(firstDroppedAccountAt, version.timestamp());
    }
  }
}
