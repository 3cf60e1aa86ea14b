package io.rebalancer.book.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.model.internal.InputRange;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes the ids of tax lots. They follow from the account and its activity alone, so a replay, or
 * an account that is restored from its document, gives the same ones.
 */
final class LotIds {
  /** What lies between the separators of a derived id. */
  private static final Pattern ACTIVITY_ID = Pattern.compile("[^~@]+");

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

  /** The id, and those of the lots that it was separated from. */
  static List<String> withParents(String id) {
    List<String> ids = new ArrayList<>();
    for (int end = id.length(); end > 0; end = id.lastIndexOf('~', end - 1)) {
      ids.add(id.substring(0, end));
    }
    return ids;
  }

  /** The id that a lot would have if the activities that made it had other ids. */
  static String mapActivityIds(String id, UnaryOperator<String> other) {
    return shortened(
        ACTIVITY_ID
            .matcher(id)
            .replaceAll(part -> Matcher.quoteReplacement(other.apply(part.group()))));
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
