package io.rebalancer.history.csv;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.ZoneId;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of months, weekdays and time zones. */
public final class CalendarWords {

  private static final Map<String, String> OFFSETS =
      Map.ofEntries(
          Map.entry("EST", "-05"),
          Map.entry("EDT", "-04"),
          Map.entry("ET", "America/New_York"),
          Map.entry("CDT", "-05"),
          Map.entry("PST", "-08"),
          Map.entry("PDT", "-07"),
          Map.entry("BST", "+01"),
          Map.entry("CET", "+01"),
          Map.entry("CEST", "+02"),
          Map.entry("MEZ", "+01"),
          Map.entry("MESZ", "+02"),
          Map.entry("HKT", "+08"),
          Map.entry("SGT", "+08"),
          Map.entry("JST", "+09"),
          Map.entry("KST", "+09"),
          Map.entry("AEST", "+10"),
          Map.entry("AEDT", "+11"));

  private CalendarWords() {}

  /** Returns the month's number, from 1 to 12, or 0 if the word is not a month. */
  public static int month(String word) {
    String key = Cells.key(word);
    return key.length() < 3 ? 0 : Names.MONTHS.getOrDefault(key, 0);
  }

  /** Returns true for a word that can be ignored in a date, such as a weekday or "of". */
  public static boolean isFiller(String word) {
    return Names.FILLERS.contains(Cells.key(word));
  }

  /**
   * Parses a zone or an offset. Returns null if there is none, or for an ambiguous one such as CST.
   */
  public static @Nullable ZoneId zone(String text) {
    String name = text.replaceFirst(" ?[\\[(].*| (?<=\\d )[A-Z]+$", "").strip();
    name = OFFSETS.getOrDefault(name, name);
    boolean known = name.matches("Z|UTC|GMT|(UTC|GMT)?[+-][\\d:]+|\\w+/[\\w/]+");
    return known ? ZoneId.of(name) : null;
  }

  /** Loaded on first use: locale data is slow to load, and most files have no month names. */
  private static final class Names {
    static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9, "mrz", 3));
    static final Set<String> FILLERS = new HashSet<>(List.of("de", "of", "г"));

    static {
      for (String language :
          List.of("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl", "tr", "ru")) {
        Locale locale = Locale.forLanguageTag(language);
        for (TextStyle style :
            List.of(
                TextStyle.FULL,
                TextStyle.SHORT,
                TextStyle.FULL_STANDALONE,
                TextStyle.SHORT_STANDALONE)) {
          for (Month month : Month.values()) {
            MONTHS.putIfAbsent(Cells.key(month.getDisplayName(style, locale)), month.getValue());
          }
          for (DayOfWeek day : DayOfWeek.values()) {
            FILLERS.add(Cells.key(day.getDisplayName(style, locale)));
          }
        }
      }
    }

    private Names() {}
  }
}
