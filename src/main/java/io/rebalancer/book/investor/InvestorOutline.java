package io.rebalancer.book.investor;

import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalNumbers;
import io.rebalancer.model.Account;

/**
 * What stays in the heap in place of {@link InvestorDetails}: enough to tell that a split or a
 * sweep has nothing to do, and to load exactly the same details again.
 */
final class InvestorOutline {
  private final JournalNumbers journalNumbers = new JournalNumbers();

  // A Bloom filter of the markets, models and symbols that are named. With 20 names, 2% of the
  // others match too, which only costs a load.
  private long low;
  private long middle;
  private long high;

  private final boolean hasSubscriptions;
  private final long firstEntryAt;

  // These two may come from entries that have since expired, so a replay would not find them.
  private final long countedUpTo;
  private final long accountAsOf;

  InvestorOutline(InvestorDetails details) {

    for (SubscriptionVersion version : details.subscriptions().list()) {
      addName(version.terms().marketId());
      if (version.link() != null) {
        addName(version.link().modelId());
      }
      if (version.opening() != null) {
        version.opening().ledger().symbols().forEach(this::addName);
      }
    }
    for (JournalEntry entry : details.journal().entries()) {
      journalNumbers.add(entry.number());
      entry.activity().symbols().forEach(this::addName);
    }

    hasSubscriptions = !details.subscriptions().isEmpty();
    firstEntryAt = details.journal().firstEntryAt();
    ActiveSubscription active = details.active();
    Account account =
        active == null || active.subscription() == null ? null : active.subscription().account();
    countedUpTo = active == null ? Long.MIN_VALUE : active.countedUpTo();
    accountAsOf = account == null || account.asOf() == null ? 0 : account.asOf().toEpochMilli();
  }

  private void addName(String name) {
    int hash = spread(name);
    low |= mask(hash, 0);
    middle |= mask(hash, 1);
    high |= mask(hash, 2);
  }

  private static int spread(String name) {
    int hash = name.hashCode() * 0x9E3779B9;
    return (hash ^ (hash >>> 16)) * 0x85EBCA6B;
  }

  /** The bit that a name sets in one of the filter's words. */
  private static long mask(int hash, int word) {
    return 1L << ((hash >>> (26 - 6 * word)) & 63);
  }

  JournalNumbers journalNumbers() {
    return journalNumbers;
  }

  /** Returns false if no subscription or journal entry names this market, model or symbol. */
  boolean mayName(String subject) {
    int hash = spread(subject);
    return (low & mask(hash, 0)) != 0
        && (middle & mask(hash, 1)) != 0
        && (high & mask(hash, 2)) != 0;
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
