package io.rebalancer.web.cluster;

import io.rebalancer.web.view.Selection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a page from a sorted list of which each instance has a part. */
final class RowMerger<T> {
  /** Up to this many rows before a page are simply fetched with it. */
  private static final int FETCHED_OFFSET = 2000;

  /** Asks each part for every {@code stride}-th of the first {@code count} rows after a row. */
  interface ListParts<T> {
    List<Selection<T>> rowsAfter(@Nullable T after, int count, int stride);
  }

  private final Comparator<T> order;
  private final ListParts<T> listParts;

  RowMerger(Comparator<T> order, ListParts<T> listParts) {
    this.order = order;
    this.listParts = listParts;
  }

  /** The rows that follow a row. */
  Selection<T> after(@Nullable T after, int limit) {
    return slice(merge(listParts.rowsAfter(after, limit, 1)), 0, limit);
  }

  /**
   * The rows from an offset on. To skip many rows without fetching them, it asks each of n parts
   * for every s-th row. At least j·s rows and fewer than (j + n)·s come no later than the j-th of
   * the merged samples, so it can go on from a sample that is close to the offset, and not past it.
   */
  Selection<T> atOffset(int offset, int limit) {
    @Nullable T after = null;
    int maxToSkip = offset;
    boolean closingIn = true;
    while (maxToSkip > FETCHED_OFFSET && closingIn) {
      int stride = (int) Math.sqrt(maxToSkip);
      List<Selection<T>> parts = listParts.rowsAfter(after, maxToSkip, stride);
      Selection<T> samples = merge(parts);
      if (offset >= samples.total()) {
        return new Selection<>(List.of(), samples.total(), samples.total());
      }
      int toSkip = (int) Math.max(0, offset - samples.before());
      int steps = Math.max(0, Math.min(toSkip / stride - parts.size(), samples.rows().size()));
      if (steps > 0) {
        after = samples.rows().get(steps - 1);
      }
      closingIn = toSkip - steps * stride < maxToSkip / 2;
      maxToSkip = toSkip - steps * stride;
    }
    Selection<T> rows = merge(listParts.rowsAfter(after, maxToSkip + limit, 1));
    // Rows may have moved since the last round.
    return slice(rows, Math.max(0, Math.min(offset - rows.before(), maxToSkip)), limit);
  }

  private Selection<T> merge(List<Selection<T>> parts) {
    return new Selection<>(
        parts.stream().flatMap(part -> part.rows().stream()).sorted(order).toList(),
        parts.stream().mapToLong(Selection::total).sum(),
        parts.stream().mapToLong(Selection::before).sum());
  }

  private Selection<T> slice(Selection<T> all, long skip, int limit) {
    return new Selection<>(
        all.rows().stream().skip(skip).limit(limit).toList(), all.total(), all.before() + skip);
  }
}
