package io.rebalancer.history.csv;

import java.util.List;
import java.util.function.Predicate;

/** The cells of one line, without the empty ones at its end. */
public record Row(long line, List<String> cells) {

  public Row {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    cells = List.copyOf(cells.subList(0, width));
  }

  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  public int width() {
    return cells.size();
  }

  public long count(Predicate<String> test) {
    return cells.stream().filter(test).count();
  }

  /** Formats a cell for a message: quoted, with its line number. */
  public String show(int column) {
    return Cells.quote(cell(column)) + " (line " + line + ")";
  }
}
