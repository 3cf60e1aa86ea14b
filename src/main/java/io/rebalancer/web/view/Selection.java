package io.rebalancer.web.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a sorted list.
 *
 * @param total the number of rows in the list
 * @param before how many of them come before the selection
 */
public record Selection<T>(List<T> rows, long total, long before) {
  /** So that a small selection is not sorted again after every few rows. */
  private static final int MIN_SURPLUS = 1000;

  /**
   * Selects the first {@code count} rows that come after a row, in one pass and without sorting
   * them all.
   *
   * @param after null to start with the first row
   */
  public static <T> Selection<T> of(
      Stream<T> all, Comparator<T> order, @Nullable T after, int count) {
    Selector<T> selector = new Selector<>(order, after, count);
    all.forEach(selector::add);
    selector.trim();
    return new Selection<>(selector.rows, selector.total, selector.before);
  }

  /** Only every {@code stride}-th of these rows. */
  public Selection<T> sample(int stride) {
    return new Selection<>(
        IntStream.rangeClosed(1, rows.size() / stride)
            .mapToObj(i -> rows.get(i * stride - 1))
            .toList(),
        total,
        before);
  }

  private static final class Selector<T> {
    private final Comparator<T> order;
    private final @Nullable T after;
    private final int count;
    private final List<T> rows = new ArrayList<>();
    private @Nullable T lastKept;
    private long total;
    private long before;

    Selector(Comparator<T> order, @Nullable T after, int count) {
      this.order = order;
      this.after = after;
      this.count = count;
    }

    void add(T row) {
      total++;
      if (after != null && order.compare(row, after) <= 0) {
        before++;
      } else if (lastKept == null || order.compare(row, lastKept) < 0) {
        rows.add(row);
        if (rows.size() >= 2L * count + MIN_SURPLUS) {
          trim();
        }
      }
    }

    void trim() {
      rows.sort(order);
      if (rows.size() > count) {
        rows.subList(count, rows.size()).clear();
        lastKept = rows.get(count - 1);
      }
    }
  }
}
