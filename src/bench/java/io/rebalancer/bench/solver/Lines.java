package io.rebalancer.bench.solver;

import java.util.List;
import java.util.Locale;

/** Prints sentences, and tables in Markdown. A row goes out as soon as it is known. */
@SuppressWarnings("AnnotateFormatMethod")
final class Lines {
  private Lines() {}

  static void header(List<String> names) {
    System.out.println();
    row(names);
    System.out.println("|---" + "|--:".repeat(names.size() - 1) + "|");
  }

  static void row(List<String> cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  static void print(String pattern, Object... values) {
    System.out.println(format(pattern, values));
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
