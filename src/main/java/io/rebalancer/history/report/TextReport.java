package io.rebalancer.history.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a report as plain text or Markdown. */
public final class TextReport {

  private TextReport() {}

  public static String plain(Report report) {
    return write(report, false);
  }

  public static String markdown(Report report) {
    return write(report, true);
  }

  private static String write(Report report, boolean markdown) {
    List<String> blocks = new ArrayList<>();
    blocks.add((markdown ? "# " : "") + escape(report.title(), markdown) + "\n");
    blocks.add(list(report.findings(), markdown));
    for (Table table : report.summaryTables()) {
      blocks.add(
          (markdown ? "## " : "")
              + escape(table.title(), markdown)
              + (markdown ? "\n\n" : "\n")
              + grid(table, markdown));
    }
    if (markdown) {
      blocks.add("## Method\n\n" + list(report.method(), true));
    }
    return String.join("\n", blocks);
  }

  private static String list(List<String> sentences, boolean markdown) {
    return sentences.stream()
        .map(line -> (markdown ? "- " : "") + escape(line, markdown) + "\n")
        .collect(Collectors.joining());
  }

  private static String grid(Table table, boolean markdown) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(table.columns().stream().map(Table.Column::label).toList());
    table
        .rows()
        .forEach(
            row ->
                lines.add(
                    table.formatRow(row).stream().map(cell -> escape(cell, markdown)).toList()));
    int[] widths = new int[table.columns().size()];
    Arrays.setAll(
        widths, i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElse(0));
    IntPredicate left = i -> table.columns().get(i).unit() == Unit.TEXT;
    lines.add(
        1,
        IntStream.range(0, widths.length)
            .mapToObj(i -> "-".repeat(widths[i] - 1) + (markdown && !left.test(i) ? ":" : "-"))
            .toList());
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      List<String> cells =
          IntStream.range(0, widths.length)
              .mapToObj(
                  i ->
                      String.format("%" + (left.test(i) ? "-" : "") + widths[i] + "s", line.get(i)))
              .toList();
      text.append(
              markdown
                  ? "| " + String.join(" | ", cells) + " |"
                  : String.join("  ", cells).stripTrailing())
          .append('\n');
    }
    return text.toString();
  }

  /** Keeps a symbol or an id from injecting terminal control codes or Markdown. */
  private static String escape(String text, boolean markdown) {
    String printable = text.replaceAll("[\\p{Cc}\\p{Cf}]", "\uFFFD");
    return markdown ? printable.replaceAll("[\\\\|<>*_`\\[\\]]", "\\\\$0") : printable;
  }
}
