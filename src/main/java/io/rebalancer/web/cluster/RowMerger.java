package io.rebalancer.web.cluster;

import io.rebalancer.web.cluster.BookQuery.RowsAfter;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.InvestorQuery;
import io.rebalancer.web.view.InvestorQuery.Selection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cuts a page from a sorted list of which each instance has a part. */
final class RowMerger {
  /** Up to this many rows before a page are simply fetched with it. */
  private static final int FETCHED_OFFSET = 2000;

  private final InvestorQuery query;
  private final Function<RowsAfter, List<Selection>> askAll;

  RowMerger(InvestorQuery query, Function<RowsAfter, List<Selection>> askAll) {
    this.query = query;
    this.askAll = askAll;
  }

  /** The rows that follow a row. */
  Selection after(@Nullable AllocationSummary after, int limit) {
    return slice(merge(askAll.apply(new RowsAfter(query, after, limit, 1))), 0, limit);
  }

  /**
   * The rows from an offset on. To skip many rows without fetching them, it asks each of n parts
   * for every s-th row. At least j·s rows and fewer than (j + n)·s come no later than the j-th of
   * the merged samples, so it can go on from a sample that is close to the offset, and not past it.
   */
  Selection atOffset(int offset, int limit) {
    AllocationSummary after = null;
    int maxToSkip = offset;
    boolean closingIn = true;
    while (maxToSkip > FETCHED_OFFSET && closingIn) {
      int stride = (int) Math.sqrt(maxToSkip);
      List<Selection> parts = askAll.apply(new RowsAfter(query, after, maxToSkip, stride));
      Selection samples = merge(parts);
      if (offset >= samples.total()) {
        return new Selection(List.of(), samples.total(), samples.total());
      }
      int toSkip = (int) Math.max(0, offset - samples.before());
      int steps = Math.max(0, Math.min(toSkip / stride - parts.size(), samples.rows().size()));
      if (steps > 0) {
        after = samples.rows().get(steps - 1);
      }
      closingIn = toSkip - steps * stride < maxToSkip / 2;
      maxToSkip = toSkip - steps * stride;
    }
    Selection rows = merge(askAll.apply(new RowsAfter(query, after, maxToSkip + limit, 1)));
    // Rows may have moved since the last round.
    return slice(rows, Math.max(0, Math.min(offset - rows.before(), maxToSkip)), limit);
  }

  private Selection merge(List<Selection> parts) {
    return new Selection(
        parts.stream().flatMap(part -> part.rows().stream()).sorted(query.order()).toList(),
        parts.stream().mapToLong(Selection::total).sum(),
        parts.stream().mapToLong(Selection::before).sum());
  }

  private static Selection slice(Selection all, long skip, int limit) {
    return new Selection(
        all.rows().stream().skip(skip).limit(limit).toList(), all.total(), all.before() + skip);
  }
}
