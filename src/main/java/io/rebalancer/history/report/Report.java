package io.rebalancer.history.report;

import java.util.List;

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

  List<Table> summaryTables() {
    return tables.stream().filter(table -> !table.detail()).toList();
  }
}
