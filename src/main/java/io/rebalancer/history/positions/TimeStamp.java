package io.rebalancer.history.positions;

import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.WrittenDate;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A text with a date in it, which may be the time of a statement.
 *
 * @param rank how clearly it says so
 */
record TimeStamp(String text, int rank) {

  static final int GENERATED = 1;
  static final int TITLE = 2;
  static final int AS_OF = 3;

  private static final int LONGEST_TITLE = 14;

  /** Returns null unless the text has a date, and words that tie it to the statement. */
  static @Nullable TimeStamp find(String text) {
    if (FileDates.lastIn(text) == null) {
      return null;
    }
    String words = FileDates.withoutDates(text);
    Phrase phrase = Phrase.of(words);
    if (phrase.length() > LONGEST_TITLE
        || phrase.has(Meaning.ACQUIRED, Meaning.HISTORY, Meaning.SETTLEMENT)
        || words.toLowerCase(Locale.ROOT).contains("birth")
        || (phrase.has(Meaning.NOISE, Meaning.OPEN)
            && !phrase.has(Meaning.HOLDING, Meaning.LOT, Meaning.AS_OF))) {
      return null;
    }
    if (phrase.has(Meaning.GENERATED, Meaning.PRICE)) {
      return new TimeStamp(text, GENERATED);
    }
    if (phrase.has(Meaning.AS_OF)) {
      return new TimeStamp(text, AS_OF);
    }
    boolean title =
        phrase.length() == 0
            || phrase.has(Meaning.DATE, Meaning.HOLDING, Meaning.REPORT, Meaning.VALUE, Meaning.LOT)
            || phrase.is(Meaning.ACCOUNT);
    // Eight digits alone are more often an account's number.
    return title && (phrase.has(Meaning.DATE) || !text.matches("\\D*\\d{8}\\D*"))
        ? new TimeStamp(text, TITLE)
        : null;
  }

  /**
   * The one that ranks higher or, on the same day, the one with a time of day. This one on a tie.
   */
  TimeStamp better(@Nullable TimeStamp other) {
    if (other == null) {
      return this;
    }
    if (hasClock() != other.hasClock() && isSameDay(other)) {
      return new TimeStamp(hasClock() ? text : other.text, Math.max(rank, other.rank));
    }
    return other.rank > rank ? other : this;
  }

  boolean isSameDay(TimeStamp other) {
    WrittenDate one = FileDates.ofCell(text);
    WrittenDate two = FileDates.ofCell(other.text);
    return one != null
        && two != null
        && Stream.of(DateOrder.DMY, DateOrder.MDY)
            .anyMatch(
                order ->
                    day(one, order) != null && Objects.equals(day(one, order), day(two, order)));
  }

  /**
   * A spreadsheet rewrites the dates in cells but not those in titles, so their orders may differ.
   */
  private static @Nullable LocalDate day(WrittenDate date, DateOrder preferred) {
    LocalDate day = date.day(preferred);
    return day != null ? day : date.day(preferred == DateOrder.DMY ? DateOrder.MDY : DateOrder.DMY);
  }

  private boolean hasClock() {
    WrittenDate date = FileDates.ofCell(text);
    return date != null && !date.time().equals(LocalTime.MIDNIGHT);
  }
}
