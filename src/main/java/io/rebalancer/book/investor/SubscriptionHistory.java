package io.rebalancer.book.investor;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.OpeningBalance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One investor's recent subscription records, in the order of their timestamps. The newest that is
 * not refused gives the terms, and the newest of those that has an account gives the account.
 */
final class SubscriptionHistory {
  /**
   * The newest version, and the one before it, which returns to force if a late market makes the
   * newest invalid.
   */
  private static final int RECENT = 2;

  private static final int MAX_UNCHECKED = 16;

  private final List<SubscriptionVersion> all = new ArrayList<>(1);

  List<SubscriptionVersion> list() {
    return List.copyOf(all);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  void add(SubscriptionVersion version) {
    all.add(version);
    all.sort(Comparator.comparingLong(SubscriptionVersion::timestamp));
  }

  void removeUpTo(long timestamp) {
    all.removeIf(version -> version.timestamp() <= timestamp);
  }

  /** Changes each in turn, oldest first, so that a change sees those made before it. */
  void update(UnaryOperator<SubscriptionVersion> change) {
    for (int i = 0; i < all.size(); i++) {
      all.set(i, change.apply(all.get(i)));
    }
  }

  void updateOpenings(UnaryOperator<OpeningBalance> change) {
    update(each -> each.opening() == null ? each : each.with(change.apply(each.opening())));
  }

  /**
   * Backdates the versions that are dated ahead of the clock, so that a record with this timestamp
   * wins.
   */
  void backdateSkewed(long timestamp, long now) {
    update(
        each ->
            ClockSkew.isSuperseded(each.timestamp(), now, timestamp, now)
                ? each.withTimestamp(timestamp)
                : each);
    all.sort(Comparator.comparingLong(SubscriptionVersion::timestamp));
  }

  /** Returns true if any opening balance holds this symbol. */
  boolean anyOpensWith(String symbol) {
    return any(each -> each.opening() != null && each.opening().ledger().position(symbol) != null);
  }

  boolean any(Predicate<SubscriptionVersion> wanted) {
    return all.stream().anyMatch(wanted);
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

  /** For an update without an account, the version whose account it keeps. */
  @Nullable SubscriptionVersion accountBefore(SubscriptionVersion update) {
    return newest(all.indexOf(update), each -> each.opening() != null);
  }

  private @Nullable SubscriptionVersion newest(int end, Predicate<SubscriptionVersion> wanted) {
    for (int i = end - 1; i >= 0; i--) {
      if (all.get(i).validation() != ValidationStatus.REFUSED && wanted.test(all.get(i))) {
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
    all.subList(Math.max(0, size - MAX_UNCHECKED), size).stream()
        .filter(each -> each.validation() == ValidationStatus.UNCHECKED)
        .forEach(each -> kept.add(each.number()));
    all.removeIf(each -> !kept.contains(each.number()));
  }
}
