package io.rebalancer.history.positions;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds currencies in cells and headers. A currency is its ISO code, or "$" for any dollar. */
final class CurrencyMarks {

  static final String PENCE = "GBX";
  static final String POUND = "GBP";
  private static final String DOLLAR = "$";

  /** Not every ISO code, since ALL, TOP and others are also words and tickers. */
  private static final String CODES =
      "USD|EUR|GBP|GBX|CHF|CAD|AUD|NZD|SGD|HKD|JPY|CNY|CNH|SEK|NOK|DKK|ISK|PLN|CZK|HUF|RON|INR|KRW|TWD|ZAR|BRL|MXN|ILS|AED|THB";

  private static final Set<String> CODE_SET = Set.of(CODES.split("\\|", -1));
  private static final Pattern CODE =
      Pattern.compile(
          "(?<![A-Za-z])(?:"
              + CODES
              + ")(?![A-Za-z])|(?<=[ _(])(?:usd|eur|gbp|chf|cad|aud|sek|nok|dkk)\\b");
  private static final Pattern IN_PENCE = Pattern.compile("GBp|\\b[Pp]ence\\b|\\(p\\)|\\d ?p$");
  private static final List<Map.Entry<String, String>> SIGNS =
      List.of(
          Map.entry("US$", "USD"),
          Map.entry("CA$", "CAD"),
          Map.entry("C$", "CAD"),
          Map.entry("AU$", "AUD"),
          Map.entry("A$", "AUD"),
          Map.entry("NZ$", "NZD"),
          Map.entry("HK$", "HKD"),
          Map.entry("R$", "BRL"),
          Map.entry("$", DOLLAR),
          Map.entry("€", "EUR"),
          Map.entry("£", POUND),
          Map.entry("¥", "JPY"),
          Map.entry("₹", "INR"));
  private static final Set<String> NEAR_PARITY =
      Set.of(DOLLAR, "USD", "EUR", POUND, "CHF", "CAD", "AUD", "NZD", "SGD");

  private CurrencyMarks() {}

  static boolean isCode(String cell) {
    return CODE_SET.contains(cell) || cell.equals("GBp");
  }

  static @Nullable String find(String text) {
    if (text.chars().noneMatch(Character::isLetter)) {
      return bySign(text);
    }
    if (IN_PENCE.matcher(text).find()) {
      return PENCE;
    }
    Matcher code = CODE.matcher(text);
    if (code.find()) {
      return code.group().toUpperCase(Locale.ROOT);
    }
    return bySign(text);
  }

  private static @Nullable String bySign(String text) {
    for (Map.Entry<String, String> sign : SIGNS) {
      if (text.contains(sign.getKey())) {
        return sign.getValue();
      }
    }
    return null;
  }

  /** Reads a cell of a column of currencies, which may hold any code. */
  static @Nullable String ofCell(String cell) {
    String known = find(cell);
    return known == null && cell.length() == 3 && cell.chars().allMatch(Character::isLetter)
        ? cell.toUpperCase(Locale.ROOT)
        : known;
  }

  /** Returns true if both are known, and cannot be the same. */
  static boolean differ(@Nullable String one, @Nullable String other) {
    if (one == null || other == null || one.equals(other)) {
      return false;
    }
    return !(one.equals(DOLLAR) && other.endsWith("D"))
        && !(other.equals(DOLLAR) && one.endsWith("D"));
  }

  /** Returns true if the rate between the two is surely between a third and three. */
  static boolean areNearParity(@Nullable String one, @Nullable String other) {
    return one != null && other != null && NEAR_PARITY.contains(one) && NEAR_PARITY.contains(other);
  }

  static boolean isExact(@Nullable String currency) {
    return currency != null && !currency.equals(DOLLAR);
  }

  static @Nullable String firstKnown(@Nullable String one, @Nullable String other) {
    return one == null ? other : one;
  }
}
