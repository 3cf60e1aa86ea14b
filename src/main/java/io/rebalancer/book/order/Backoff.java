package io.rebalancer.book.order;

import java.util.Collections;
import java.util.List;

/**
 * The wait before an account's next batch. A batch fails if nothing of it fills. It also fails if a
 * symbol stays unfilled again while others fill, or a halted share would be ordered on every tick
 * that trades another.
 *
 * @param failures how many batches in a row have failed
 * @param notBefore the clock's time at which the wait ends
 * @param unfilledSymbols those of the last batch of which anything filled
 */
public record Backoff(int failures, long notBefore, List<String> unfilledSymbols) {
  static final Backoff NONE = new Backoff(0, 0, List.of());

  private static final double FIRST_MILLIS = 5_000;
  private static final double LONGEST_MILLIS = 3_600_000;

  public Backoff {
    unfilledSymbols = List.copyOf(unfilledSymbols);
  }

  Backoff after(boolean anyFilled, List<String> unfilled, long now) {
    if (anyFilled && Collections.disjoint(unfilled, unfilledSymbols)) {
      return new Backoff(0, 0, unfilled);
    }
    long wait = (long) Math.min(LONGEST_MILLIS, Math.scalb(FIRST_MILLIS, failures));
    return new Backoff(failures + 1, now + wait, anyFilled ? unfilled : unfilledSymbols);
  }
}
