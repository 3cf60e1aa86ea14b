package io.rebalancer.history.report;

import java.util.List;

/**
 * What a study found.
 *
 * @param findings sentences that come before the figures
 * @param method sentences that say how to read them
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
