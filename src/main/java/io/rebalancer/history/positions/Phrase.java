package io.rebalancer.history.positions;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A header or a label as the meanings of its words.
 *
 * @param words the possible meanings of each known word
 * @param unknown how many words are not in the {@link Vocabulary}
 */
record Phrase(List<Set<Meaning>> words, int unknown, @Nullable String currency, boolean percent) {

  private static final int LONGEST = 160;
  private static final int LONGEST_IDIOM = 4;
  private static final int MOST_RECENT = 10_000;

  /** A file repeats its labels, and several tests look at each. */
  private static final Map<String, Phrase> RECENT = new ConcurrentHashMap<>();

  private static final Pattern ACCENT = Pattern.compile("\\p{M}+");
  private static final Pattern BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Ll}{3})(?=\\d\\b)");
  private static final Pattern IGNORED = Pattern.compile("|\\d|p|pence|kr");
  private static final Set<String> PERCENT =
      Set.of("percent", "percentage", "pct", "prozent", "procent");

  static Phrase of(String text) {
    if (text.isEmpty() || text.length() > LONGEST) {
      return new Phrase(List.of(), text.isEmpty() ? 0 : 1, null, false);
    }
    if (RECENT.size() > MOST_RECENT) {
      RECENT.clear();
    }
    return RECENT.computeIfAbsent(text, Phrase::analyse);
  }

  private static Phrase analyse(String text) {
    List<String> tokens = tokens(text);
    List<Set<Meaning>> words = new ArrayList<>();
    int unknown = 0;
    int next = 0;
    while (next < tokens.size()) {
      int length = Math.min(LONGEST_IDIOM, tokens.size() - next) + 1;
      Set<Meaning> word = null;
      while (word == null && length > 1) {
        length--;
        word = Vocabulary.find(String.join("", tokens.subList(next, next + length)));
      }
      String token = tokens.get(next);
      List<Set<Meaning>> parts = word == null ? Vocabulary.split(token) : List.of(word);
      words.addAll(parts);
      if (parts.isEmpty()
          && !IGNORED.matcher(token).matches()
          && !CurrencyMarks.isCode(token.toUpperCase(Locale.ROOT))) {
        unknown++;
      }
      next += length;
    }
    boolean percent = text.contains("%") || tokens.stream().anyMatch(PERCENT::contains);
    return new Phrase(words, unknown, CurrencyMarks.find(text), percent);
  }

  private static List<String> tokens(String text) {
    String plain = ACCENT.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
    return BREAK
        .splitAsStream(
            plain.replace("#", " no ").replace("+/-", " plusminus ").replace("GBp", "GBX"))
        .filter(token -> !token.isEmpty())
        .map(token -> token.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Returns true if a word may have one of these meanings. */
  boolean has(Meaning... meanings) {
    for (Set<Meaning> word : words) {
      for (Meaning meaning : meanings) {
        if (word.contains(meaning)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns true if the phrase has the first meaning, and says nothing but that and the others. */
  boolean is(Meaning required, Meaning... others) {
    return unknown == 0 && has(required) && isWithin(EnumSet.of(required, others));
  }

  /** Returns true if each known word is a filler, or may have one of these meanings. */
  boolean isWithin(Set<Meaning> allowed) {
    return words.stream()
        .allMatch(
            word -> word.contains(Meaning.FILLER) || word.stream().anyMatch(allowed::contains));
  }

  boolean isKnown() {
    return unknown == 0 && !words.isEmpty();
  }

  int length() {
    return words.size() + unknown;
  }
}
