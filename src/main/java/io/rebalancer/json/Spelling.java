package io.rebalancer.json;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the known name for a "did you mean" hint. It gives none rather than a poor match. */
public final class Spelling {
  private static final int MAX_EDITS = 2;
  private static final int LETTERS_PER_EDIT = 3;
  private static final int MIN_PARTIAL_LENGTH = 3;

  /**
   * The rank of a name with a part added or left out, such as "target" for "targetReturn". It is
   * worse than that of any typo.
   */
  private static final int PARTIAL_MATCH = MAX_EDITS + 1;

  private static final int NO_MATCH = PARTIAL_MATCH + 1;
  private static final Pattern WORD_BREAK = Pattern.compile("[-_ ]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private Spelling() {}

  /** Returns the closest known name, the first of them on a tie, or null if none is close. */
  public static @Nullable String nearest(String given, Collection<String> known) {
    List<String> typed = words(ErrorText.shortened(given));
    String nearest = null;
    int bestRank = NO_MATCH;
    for (String name : known) {
      int rank = rank(typed, words(name));
      if (rank < bestRank) {
        bestRank = rank;
        nearest = name;
      }
    }
    return nearest;
  }

  private static int rank(List<String> typed, List<String> known) {
    String a = String.join("", typed);
    String b = String.join("", known);
    int edits = editDistance(a, b);
    if (edits <= Math.min(MAX_EDITS, Math.max(a.length(), b.length()) / LETTERS_PER_EDIT)) {
      return edits;
    }
    boolean partial =
        a.startsWith(b) || b.startsWith(a) || typed.containsAll(known) || known.containsAll(typed);
    return partial && Math.min(a.length(), b.length()) >= MIN_PARTIAL_LENGTH
        ? PARTIAL_MATCH
        : NO_MATCH;
  }

  private static List<String> words(String name) {
    return WORD_BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /**
   * The edit distance: the fewest insertions, deletions, replacements and swaps of adjacent letters
   * that turn a into b.
   */
  private static int editDistance(String a, String b) {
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
