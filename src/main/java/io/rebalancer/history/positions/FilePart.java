package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Row;
import java.util.List;

/**
 * A header and the rows up to the next one. Titles and footnotes are among the rows.
 *
 * @param outer the header of the positions that these lots are nested in, or else the same header
 * @param line of the header, or 0 for the rows before the first
 */
record FilePart(PartKind kind, long line, TableHeader header, TableHeader outer, List<Row> rows) {

  /** What the rows under a header are. */
  enum PartKind {
    POSITIONS,
    /** Balances or other facts about accounts. */
    SUMMARY,
    /** Transactions, or whatever else says nothing of the present. */
    HISTORY
  }

  FilePart as(PartKind other) {
    return new FilePart(other, line, header, outer, rows);
  }
}
