package io.rebalancer.book.investor;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.model.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * One subscription record that still matters.
 *
 * @param number its place in the order of arrival
 * @param terms without an account
 * @param opening null in an update that keeps the account
 */
public record SubscriptionVersion(
    long number,
    long timestamp,
    Subscription terms,
    @Nullable OpeningBalance opening,
    SourceRecord origin,
    ValidationStatus validation) {

  /** Whether it fits its market. One that is unchecked is in force until that market comes. */
  public enum ValidationStatus {
    UNCHECKED,
    ACCEPTED,
    REFUSED
  }

  public SubscriptionVersion with(ValidationStatus other) {
    return new SubscriptionVersion(number, timestamp, terms, opening, origin, other);
  }

  public SubscriptionVersion with(OpeningBalance other) {
    return new SubscriptionVersion(number, timestamp, terms, other, origin, validation);
  }

  public SubscriptionVersion at(long time) {
    return new SubscriptionVersion(number, time, terms, opening, origin, validation);
  }
}
