package io.rebalancer.book.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.model.internal.InputRange;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * Makes the ids of tax lots. They follow from the account and its activity alone, so a replay, or
 * an account that is restored from its document, gives the same ones.
 */
final class LotIds {
  private LotIds() {}

  /** For a lot that was stated without an id, counted from 1 within its holding. */
  static String stated(String symbol, int number) {
    return shortened(symbol + "#" + number);
  }

  /** For shares that an activity separates from a lot. */
  static String derived(String parent, String activityId) {
    return shortened(prefixOfParts(parent) + activityId);
  }

  static String prefixOfParts(String parent) {
    return parent + "~";
  }

  /** The id itself if it is free, and otherwise the id with a number. */
  static String unique(String id, Predicate<String> isTaken) {
    String free = id;
    for (int number = 2; isTaken.test(free); number++) {
      free = derived(id, Integer.toString(number));
    }
    return free;
  }

  private static String shortened(String id) {
    return id.length() <= InputRange.LONGEST_NAME
        ? id
        : UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).toString();
  }
}
