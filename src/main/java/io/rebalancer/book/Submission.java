package io.rebalancer.book;

import io.rebalancer.model.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * One subscription record that still matters.
 *
 * @param number its place in the order of arrival
 * @param terms without an account
 * @param opening null in an update that keeps the account
 */
public record Submission(
    long number,
    long timestamp,
    Subscription terms,
    @Nullable Opening opening,
    Origin origin,
    Verdict verdict) {

  /** Whether it fits its market. One that is unchecked is in force until that market comes. */
  public enum Verdict {
    UNCHECKED,
    ACCEPTED,
    REFUSED
  }

  Submission with(Verdict other) {
    return new Submission(number, timestamp, terms, opening, origin, other);
  }

  Submission with(Opening other) {
    return new Submission(number, timestamp, terms, other, origin, verdict);
  }

  Submission at(long time) {
    return new Submission(number, time, terms, opening, origin, verdict);
  }
}
