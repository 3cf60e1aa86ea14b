package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.csv.Cells;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The words in {@code words.txt}, by {@link Cells#key}. */
final class Vocabulary {

  private static final int SHORTEST_PART = 3;
  private static final int LONGEST_COMPOUND = 32;
  private static final Map<String, Set<Meaning>> WORDS = load();

  private Vocabulary() {}

  static @Nullable Set<Meaning> find(String word) {
    return WORDS.get(word);
  }

  /** Splits a compound such as "einstandskurs" in two or three known words, or returns none. */
  static List<Set<Meaning>> split(String word) {
    return word.length() > 2 * SHORTEST_PART && word.length() <= LONGEST_COMPOUND
        ? split(word, 3)
        : List.of();
  }

  private static List<Set<Meaning>> split(String word, int mostParts) {
    Set<Meaning> whole = WORDS.get(word);
    if (whole != null) {
      return List.of(whole);
    }
    for (int end = word.length() - SHORTEST_PART; mostParts > 1 && end >= SHORTEST_PART; end--) {
      Set<Meaning> head = WORDS.get(word.substring(0, end));
      if (head == null && word.charAt(end - 1) == 's' && end > SHORTEST_PART) {
        head = WORDS.get(word.substring(0, end - 1));
      }
      List<Set<Meaning>> tail =
          head == null ? List.of() : split(word.substring(end), mostParts - 1);
      if (head != null && !tail.isEmpty()) {
        return Stream.concat(Stream.of(head), tail.stream()).toList();
      }
    }
    return List.of();
  }

  private static Map<String, Set<Meaning>> load() {
    Map<String, Set<Meaning>> words = new HashMap<>();
    try (InputStream in = requireNonNull(Vocabulary.class.getResourceAsStream("words.txt"))) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8).replaceAll("#.*", "");
      Meaning meaning = Meaning.FILLER;
      for (String word : text.strip().split("\\s+", -1)) {
        if (Character.isUpperCase(word.charAt(0))) {
          meaning = Meaning.valueOf(word);
        } else {
          words.computeIfAbsent(Cells.key(word), key -> EnumSet.noneOf(Meaning.class)).add(meaning);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words;
  }
}
