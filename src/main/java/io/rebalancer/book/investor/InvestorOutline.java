package io.rebalancer.book.investor;

import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalNumbers;
import io.rebalancer.book.ledger.LedgerPosition;
import io.rebalancer.model.Account;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What stays in the heap in place of {@link InvestorDetails}: enough to tell that a split or a
 * sweep has nothing to do, and to load exactly the same details again.
 */
final class InvestorOutline {
  private final JournalNumbers journalNumbers = new JournalNumbers();

  /** Sorted hash codes of the markets and symbols that are named. A collision only costs a load. */
  private final int[] subjects;

  private final boolean hasSubscriptions;
  private final long firstEntryAt;

  // These two may come from entries that have since expired, so a replay would not find them.
  private final long countedUpTo;
  private final long accountAsOf;

  InvestorOutline(InvestorDetails details) {
    IntStream.Builder named = IntStream.builder();
    for (SubscriptionVersion version : details.subscriptions().list()) {
      named.add(version.terms().marketId().hashCode());
      if (version.opening() != null) {
        for (LedgerPosition position : version.opening().ledger().positions()) {
          named.add(position.symbol().hashCode());
        }
      }
    }
    for (JournalEntry entry : details.journal().entries()) {
      journalNumbers.add(entry.number());
      entry.activity().symbols().forEach(symbol -> named.add(symbol.hashCode()));
    }
    subjects = sortedDistinct(named.build().toArray());
    hasSubscriptions = !details.subscriptions().isEmpty();
    firstEntryAt = details.journal().firstEntryAt();
    ActiveSubscription active = details.active();
    Account account =
        active == null || active.subscription() == null ? null : active.subscription().account();
    countedUpTo = active == null ? Long.MIN_VALUE : active.countedUpTo();
    accountAsOf = account == null || account.asOf() == null ? 0 : account.asOf().toEpochMilli();
  }

  private static int[] sortedDistinct(int[] values) {
    Arrays.sort(values);
    int count = 0;
    for (int value : values) {
      if (count == 0 || value != values[count - 1]) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }

  JournalNumbers journalNumbers() {
    return journalNumbers;
  }

  /** Returns false if no subscription or journal entry names this market or symbol. */
  boolean mayName(String subject) {
    return Arrays.binarySearch(subjects, subject.hashCode()) >= 0;
  }

  boolean hasSubscriptions() {
    return hasSubscriptions;
  }

  long firstEntryAt() {
    return firstEntryAt;
  }

  long countedUpTo() {
    return countedUpTo;
  }

  long accountAsOf() {
    return accountAsOf;
  }
}
