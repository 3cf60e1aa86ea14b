package io.rebalancer.book.investor;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.model.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * One subscription record, kept while it is in force or could come into force.
 *
 * @param number its place in the order of arrival
 * @param terms without an account, a reserve or the year's totals
 * @param opening null in an update that keeps the account
 */
public record SubscriptionVersion(
    long number,
    long timestamp,
    Subscription terms,
    @Nullable OpeningBalance opening,
    SourceRecord source,
    ValidationStatus validation) {

  /** Whether it fits its market. An unchecked version counts as valid until the market arrives. */
  public enum ValidationStatus {
    UNCHECKED,
    ACCEPTED,
    REFUSED
  }

  boolean isRefused() {
    return validation == ValidationStatus.REFUSED;
  }

  SubscriptionVersion with(ValidationStatus other) {
    return new SubscriptionVersion(number, timestamp, terms, opening, source, other);
  }

  SubscriptionVersion with(OpeningBalance other) {
    return new SubscriptionVersion(number, timestamp, terms, other, source, validation);
  }

  SubscriptionVersion withTimestamp(long time) {
    return new SubscriptionVersion(number, time, terms, opening, source, validation);
  }
}
