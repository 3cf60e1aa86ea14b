package io.rebalancer.record.query;

import static java.util.stream.Collectors.joining;

import io.rebalancer.record.query.RecordSnapshot.ColumnReader;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a table, in the order of an index that ends with their time and id. A page starts
 * from a key and not an offset, so its cost does not grow with the table, and new rows shift
 * nothing.
 */
final class RowSelection {
  /** A page of very large rows ends early. */
  static final int PAGE_BYTES = 8 << 20;

  /**
   * An index of the schema.
   *
   * @param leading its column before the time, of which a selection must ask for one value
   */
  record TimeIndex(String table, String name, @Nullable String leading, String time) {}

  /** Reads at most {@code limit} rows of a page. */
  @FunctionalInterface
  interface SliceReader<T> {
    List<T> read(PageRequest slice) throws SQLException;
  }

  private final TimeIndex index;
  private final List<String> conditions;
  private final List<Object> parameters;

  private RowSelection(TimeIndex index, List<String> conditions, List<Object> parameters) {
    this.index = index;
    this.conditions = conditions;
    this.parameters = parameters;
  }

  static RowSelection of(TimeIndex index, TimeRange range) {
    return new RowSelection(index, List.of(), List.of())
        .where(index.time() + " >= ?", range.from())
        .where(index.time() + " <= ?", range.to());
  }

  /** Adds the condition, unless its value is null. */
  RowSelection where(String condition, @Nullable Object value) {
    return value == null ? this : and(condition, List.of(value));
  }

  private RowSelection and(String condition, List<Object> values) {
    return new RowSelection(
        index,
        Stream.concat(conditions.stream(), Stream.of(condition)).toList(),
        Stream.concat(parameters.stream(), values.stream()).toList());
  }

  /** Runs a query of these rows. The {@code rest} is what follows its WHERE clause. */
  <T> List<T> select(RecordSnapshot snapshot, String columns, String rest, ColumnReader<T> reader)
      throws SQLException {
    String sql =
        "SELECT %s FROM %s%s%s %s"
            .formatted(
                columns,
                index.table(),
                snapshot.dialect().useIndex(index.name()),
                conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions),
                rest);
    return snapshot.rows(sql, parameters, reader);
  }

  long count(RecordSnapshot snapshot) throws SQLException {
    return select(snapshot, "COUNT(*)", "", row -> row.getLong(1)).get(0);
  }

  <T> List<T> slice(
      RecordSnapshot snapshot, String columns, PageRequest slice, ColumnReader<T> reader)
      throws SQLException {
    RowKey after = slice.after();
    RowSelection rest =
        after == null
            ? this
            : and(
                "(%s, id) %s (?, ?)".formatted(index.time(), slice.newestFirst() ? "<" : ">"),
                List.of(after.time(), after.id()));
    // H2 reads an index in order only if the ORDER BY has its leading column too.
    String order =
        Stream.concat(Stream.ofNullable(index.leading()), Stream.of(index.time(), "id"))
            .map(column -> slice.newestFirst() ? column + " DESC" : column)
            .collect(joining(", "));
    return rest.select(snapshot, columns, "ORDER BY " + order + " LIMIT " + slice.limit(), reader);
  }

  /**
   * Fills a page from slices, since both drivers hold a query's whole result in memory.
   *
   * @param sliceRows how many of these rows may be in memory beyond the page's bytes
   */
  static <T extends PagedRow> RowPage<T> page(
      PageRequest request, int sliceRows, SliceReader<T> slices) throws SQLException {
    List<T> rows = new ArrayList<>();
    RowKey last = request.after();
    long bytes = 0;
    while (true) {
      // One more than the page needs tells whether another page follows.
      int wanted = Math.min(sliceRows, request.limit() - rows.size()) + 1;
      List<T> slice = slices.read(new PageRequest(request.newestFirst(), last, wanted));
      for (T row : slice) {
        if (rows.size() == request.limit() || bytes >= PAGE_BYTES) {
          return new RowPage<>(rows, last);
        }
        rows.add(row);
        bytes += row.bytes();
        last = row.key();
      }
      if (slice.size() < wanted) {
        return new RowPage<>(rows, null);
      }
    }
  }
}
