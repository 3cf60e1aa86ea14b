package io.rebalancer.history.csv;

import java.util.List;
import java.util.stream.Collectors;

/** Shortens a list to "A, B, C and 4 more", so that a note stays one line long. */
public final class ListExcerpt {

  private static final int SHOWN = 3;

  private ListExcerpt() {}

  public static String of(List<String> items) {
    String first = items.stream().limit(SHOWN).collect(Collectors.joining(", "));
    return items.size() > SHOWN ? first + " and " + (items.size() - SHOWN) + " more" : first;
  }
}
