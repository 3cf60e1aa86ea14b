package io.rebalancer.history.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a report as one self-contained HTML page, with no script. */
public final class HtmlReport {

  /** A longer first table would push the charts off the first screen, so it follows them. */
  private static final int MAX_LEADING_ROWS = 10;

  private HtmlReport() {}

  public static String write(Report report) throws IOException {
    StringBuilder page = new StringBuilder();
    page.append(
        """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        """);
    page.append(tag("title", report.title()))
        .append("<style>\n")
        .append(style())
        .append("</style>\n<main>\n");
    page.append("<p class=\"brand\">Rebalancer</p>\n")
        .append(tag("h1", report.title()))
        .append(list("findings", report.findings()));
    List<Table> tables = report.summaryTables();
    int leading = tables.get(0).rows().size() <= MAX_LEADING_ROWS ? 1 : 0;
    tables.stream().limit(leading).forEach(table -> page.append(table(table)));
    for (Chart chart : report.charts()) {
      if (chart.series().stream().anyMatch(series -> !series.points().isEmpty())) {
        page.append("<section>\n")
            .append(tag("h2", chart.title()))
            .append(SvgChart.draw(chart))
            .append("</section>\n");
      }
    }
    tables.stream().skip(leading).forEach(table -> page.append(table(table)));
    page.append("<section>\n<h2>Method</h2>\n")
        .append(list("method", report.method()))
        .append("</section>\n</main>\n</html>\n");
    return page.toString();
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String style() throws IOException {
    try (InputStream css = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      return new String(css.readAllBytes(), UTF_8);
    }
  }

  private static String table(Table table) {
    StringBuilder html = new StringBuilder("<section>\n").append(tag("h2", table.title()));
    html.append("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead>");
    html.append(row(table, "th", table.columns().stream().map(Table.Column::label).toList()))
        .append("</thead>\n");
    table.rows().forEach(row -> html.append(row(table, "td", table.formatRow(row))));
    return html.append("</table></div>\n</section>\n").toString();
  }

  private static String row(Table table, String element, List<String> cells) {
    StringBuilder html = new StringBuilder("<tr>");
    for (int i = 0; i < cells.size(); i++) {
      String alignment = table.columns().get(i).unit() == Unit.TEXT ? " class=\"text\"" : "";
      html.append('<')
          .append(element)
          .append(alignment)
          .append('>')
          .append(escape(cells.get(i)))
          .append("</")
          .append(element)
          .append('>');
    }
    return html.append("</tr>\n").toString();
  }

  private static String list(String kind, List<String> sentences) {
    return sentences.stream()
        .map(sentence -> tag("li", sentence))
        .collect(Collectors.joining("", "<ul class=\"" + kind + "\">\n", "</ul>\n"));
  }

  private static String tag(String element, String text) {
    return "<" + element + ">" + escape(text) + "</" + element + ">\n";
  }
}
