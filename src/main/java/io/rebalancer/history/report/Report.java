package io.rebalancer.history.report;

import java.util.List;
import java.util.function.Function;

/**
 * The result of a study, independent of the output format.
 *
 * @param findings the conclusions, shown before the tables and charts
 * @param method notes on how the figures were computed and how to read them
 */
public record Report(
    String title,
    List<String> findings,
    List<Table> tables,
    List<Chart> charts,
    List<String> method) {

  /** Joins reports under one title, with the parts of each in order. */
  public static Report join(String title, List<Report> reports) {
    return new Report(
        title,
        all(reports, Report::findings),
        all(reports, Report::tables),
        all(reports, Report::charts),
        all(reports, Report::method));
  }

  private static <T> List<T> all(List<Report> reports, Function<Report, List<T>> part) {
    return reports.stream().map(part).flatMap(List::stream).toList();
  }

  List<Table> summaryTables() {
    return tables.stream().filter(table -> !table.detail()).toList();
  }
}
