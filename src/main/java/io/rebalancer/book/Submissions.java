package io.rebalancer.book;

import io.rebalancer.book.Submission.Verdict;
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
final class Submissions {
  /** The newest and the one before it, which is back in force if a late market refuses that. */
  private static final int RECENT = 2;

  private static final int MOST_UNCHECKED = 16;

  private final List<Submission> all = new ArrayList<>(1);

  List<Submission> list() {
    return List.copyOf(all);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  void add(Submission submission) {
    all.add(submission);
    all.sort(Comparator.comparingLong(Submission::timestamp));
  }

  void removeUpTo(long timestamp) {
    all.removeIf(submission -> submission.timestamp() <= timestamp);
  }

  /** Changes each in turn, oldest first, so that a change sees those made before it. */
  void update(UnaryOperator<Submission> change) {
    for (int i = 0; i < all.size(); i++) {
      all.set(i, change.apply(all.get(i)));
    }
  }

  void updateOpenings(UnaryOperator<Opening> change) {
    update(each -> each.opening() == null ? each : each.with(change.apply(each.opening())));
  }

  /** Dates back those that are ahead of the clock, so that a record which is dated now wins. */
  void yieldTo(long timestamp, long now) {
    update(
        each ->
            DatedAhead.yields(each.timestamp(), now, timestamp, now) ? each.at(timestamp) : each);
    all.sort(Comparator.comparingLong(Submission::timestamp));
  }

  /** Whether any of their accounts opens with this symbol. */
  boolean hold(String symbol) {
    return any(each -> each.opening() != null && each.opening().ledger().stake(symbol) != null);
  }

  boolean any(Predicate<Submission> wanted) {
    return all.stream().anyMatch(wanted);
  }

  boolean mention(String marketId) {
    return any(each -> each.terms().marketId().equals(marketId));
  }

  @Nullable Submission terms() {
    return newest(all.size(), each -> true);
  }

  @Nullable Submission account() {
    return newest(all.size(), each -> each.opening() != null);
  }

  /** The one whose account an update of the terms keeps. */
  @Nullable Submission accountBefore(Submission update) {
    return newest(all.indexOf(update), each -> each.opening() != null);
  }

  private @Nullable Submission newest(int end, Predicate<Submission> wanted) {
    for (int i = end - 1; i >= 0; i--) {
      if (all.get(i).verdict() != Verdict.REFUSED && wanted.test(all.get(i))) {
        return all.get(i);
      }
    }
    return null;
  }

  /** Drops those that can no longer come into force. */
  void prune() {
    int size = all.size();
    if (size <= RECENT) {
      return;
    }
    Predicate<Submission> accepted = each -> each.verdict() == Verdict.ACCEPTED;
    Predicate<Submission> funded = each -> each.opening() != null;
    Set<Long> kept = new HashSet<>();
    for (int end = size - RECENT + 1; end <= size; end++) {
      Stream.of(
              all.get(end - 1),
              newest(end, funded),
              newest(end, accepted),
              newest(end, accepted.and(funded)),
              terms())
          .filter(Objects::nonNull)
          .forEach(each -> kept.add(each.number()));
    }
    all.subList(Math.max(0, size - MOST_UNCHECKED), size).stream()
        .filter(each -> each.verdict() == Verdict.UNCHECKED)
        .forEach(each -> kept.add(each.number()));
    all.removeIf(each -> !kept.contains(each.number()));
  }
}
