package io.rebalancer.record.query;

import io.rebalancer.record.query.RowSelection.TimeIndex;

/** Reads an investor's timeline, by the events' own times. */
public final class ActivityQueries {
  private static final TimeIndex BY_TIME =
      new TimeIndex("activity", "activity_by_time", "investor_id", "occurred_at");

  /** A subscription with its tax lots can be large. */
  private static final int SLICE_ROWS = 50;

  private final RecordReader reader;

  public ActivityQueries(RecordReader reader) {
    this.reader = reader;
  }

  public RowPage.Counted<ActivityRow> page(
      String investorId, TimeRange range, PageRequest request) {
    RowSelection selection = select(investorId, range);
    return reader.read(
        snapshot ->
            new RowPage.Counted<>(
                RowSelection.page(
                    request,
                    SLICE_ROWS,
                    slice ->
                        selection.slice(snapshot, ActivityRow.COLUMNS, slice, ActivityRow::read)),
                selection.count(snapshot)));
  }

  public boolean hasAny(String investorId) {
    return reader.read(
        snapshot ->
            !select(investorId, TimeRange.ALL)
                .slice(snapshot, "id", new PageRequest(false, null, 1), row -> row.getLong(1))
                .isEmpty());
  }

  private static RowSelection select(String investorId, TimeRange range) {
    return RowSelection.of(BY_TIME, range).where("investor_id = ?", investorId);
  }
}
