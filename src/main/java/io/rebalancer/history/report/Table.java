package io.rebalancer.history.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows of values under named columns.
 *
 * @param name its key in JSON, and part of the name of its CSV file
 * @param detail whether it is too long to read, and so goes to CSV and JSON only
 */
public record Table(
    String name,
    String title,
    List<Column> columns,
    List<List<@Nullable Object>> rows,
    boolean detail) {

  /** A column, with a key for programs and a label for people. */
  public record Column(String key, String label, Unit unit) {}

  /** Starts a table with a row for each item. */
  public static <T> Builder<T> of(String name, String title, List<T> items) {
    return new Builder<>(name, title, items);
  }

  List<String> formatRow(List<@Nullable Object> row) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> columns.get(i).unit().show(row.get(i)))
        .toList();
  }

  /** Adds columns from left to right. */
  public static final class Builder<T> {
    private final String name;
    private final String title;
    private final List<T> items;
    private final List<Column> columns = new ArrayList<>();
    private final List<List<@Nullable Object>> rows = new ArrayList<>();

    private Builder(String name, String title, List<T> items) {
      this.name = name;
      this.title = title;
      this.items = items;
      while (rows.size() < items.size()) {
        rows.add(new ArrayList<>());
      }
    }

    /** Adds a column. NaN and infinite values become empty cells. */
    public Builder<T> column(String key, String label, Unit unit, Function<T, Object> value) {
      columns.add(new Column(key, label, unit));
      for (int i = 0; i < items.size(); i++) {
        Object cell = value.apply(items.get(i));
        rows.get(i).add(cell instanceof Double number && !Double.isFinite(number) ? null : cell);
      }
      return this;
    }

    public Table build() {
      return new Table(name, title, columns, rows, false);
    }

    public Table buildDetail() {
      return new Table(name, title, columns, rows, true);
    }
  }
}
