package io.rebalancer.history.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Draws a chart as inline SVG, with a legend above it. The style sheet colours the series. */
final class SvgChart {

  private static final int WIDTH = 960;
  private static final int HEIGHT = 360;
  private static final int LEFT = 92;
  private static final int RIGHT = WIDTH - 36;
  private static final int TOP = 12;
  private static final int BOTTOM = HEIGHT - 48;
  private static final int MAX_DOTS = 60;
  private static final int COLOURS = 7;

  private final Chart chart;
  private final AxisScale x;
  private final AxisScale y;
  private final StringBuilder html = new StringBuilder();

  private SvgChart(Chart chart) {
    this.chart = chart;
    List<Chart.DataPoint> points =
        chart.series().stream().flatMap(series -> series.points().stream()).toList();
    x = new AxisScale(chart.x(), points.stream().mapToDouble(Chart.DataPoint::x), LEFT, RIGHT);
    y = new AxisScale(chart.y(), points.stream().mapToDouble(Chart.DataPoint::y), BOTTOM, TOP);
  }

  static String draw(Chart chart) {
    return new SvgChart(chart).draw();
  }

  private String draw() {
    add("<ul class=\"legend\">");
    for (int i = 0; i < chart.series().size(); i++) {
      add("<li class=\"s%d\">%s</li>", i % COLOURS, chart.series().get(i).name());
    }
    add(
        "</ul><div class=\"scroll\"><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        WIDTH, HEIGHT, chart.title());
    axes();
    // The first series is the one that matters most, so it goes on top.
    for (int i = chart.series().size() - 1; i >= 0; i--) {
      series(chart.series().get(i), i % COLOURS);
    }
    add("</svg></div>");
    return html.toString();
  }

  private void axes() {
    y.ticks()
        .forEach(
            (value, label) -> {
              add("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", LEFT, y.pixel(value), RIGHT);
              add(
                  "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
                  LEFT - 8, y.pixel(value) + 4, label);
            });
    x.ticks()
        .forEach(
            (value, label) -> {
              add("<path class=\"grid\" d=\"M%.1f %dV%d\"/>", x.pixel(value), TOP, BOTTOM + 4);
              add(
                  "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                  x.pixel(value), BOTTOM + 20, label);
            });
    add(
        "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>",
        (LEFT + RIGHT) / 2, HEIGHT - 6, chart.x().label());
    add(
        "<text transform=\"translate(12 %d) rotate(-90)\" text-anchor=\"middle\">%s</text>",
        (TOP + BOTTOM) / 2, chart.y().label());
  }

  private void series(Chart.Series series, int colour) {
    String line =
        series.points().stream()
            .map(
                point ->
                    String.format(Locale.ROOT, "%.1f,%.1f", x.pixel(point.x()), y.pixel(point.y())))
            .collect(Collectors.joining(" "));
    add(
        "<g class=\"s%d\"><polyline points=\"%s\"><title>%s</title></polyline>",
        colour, line, series.name());
    int count = series.points().size();
    if (count <= MAX_DOTS) {
      for (Chart.DataPoint point : series.points()) {
        add(
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"><title>%s: %s, %s</title></circle>",
            x.pixel(point.x()),
            y.pixel(point.y()),
            count == 1 ? 8 : 3,
            series.name(),
            chart.x().unit().show(point.x()),
            chart.y().unit().show(point.y()));
      }
    }
    add("</g>");
  }

  /** Appends a line of markup, escaping every string argument. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the product's class path.
  private void add(String markup, Object... values) {
    Object[] safe =
        Arrays.stream(values)
            .map(value -> value instanceof String text ? HtmlReport.escape(text) : value)
            .toArray();
    html.append(String.format(Locale.ROOT, markup, safe)).append('\n');
  }
}
