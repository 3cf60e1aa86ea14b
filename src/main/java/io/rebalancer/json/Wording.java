package io.rebalancer.json;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pieces of an error message that quote the user's text or suggest other text. */
final class Wording {
  private static final int LONGEST_QUOTE = 120;

  private Wording() {}

  static String shortened(String text) {
    return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...";
  }

  static String describe(@Nullable Object value) {
    if (value instanceof String text) {
      return '"' + shortened(text) + '"';
    }
    if (value instanceof TreeReader.Numeral numeral) {
      return shortened(numeral.text());
    }
    if (value instanceof Map) {
      return "an object";
    }
    return value instanceof List || value instanceof double[] ? "a list" : String.valueOf(value);
  }

  /** Suggests the nearest known name, and lists them all where even that one is far. */
  static String suggestion(String given, List<String> known) {
    String typed = shortened(given).toLowerCase(Locale.ROOT);
    String nearest = "";
    int least = Integer.MAX_VALUE;
    for (String name : known) {
      String candidate = name.toLowerCase(Locale.ROOT);
      int distance = distance(typed, candidate);
      if (typed.length() > 2 && (candidate.contains(typed) || typed.contains(candidate))) {
        distance = Math.min(distance, 2);
      }
      if (distance < least) {
        least = distance;
        nearest = name;
      }
    }
    String question = "Did you mean \"" + nearest + "\"?";
    return least <= 2 ? question : question + " Known here: " + String.join(", ", known);
  }

  /** The fewest insertions, deletions, replacements and swaps of neighbours from a to b. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
