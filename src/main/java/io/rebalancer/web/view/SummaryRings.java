package io.rebalancer.web.view;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Status;
import io.rebalancer.web.view.SlotFile.Slot;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps an investor's last ten summaries in a slot, as a ring of entries of one size. Adding one
 * needs no read.
 */
final class SummaryRings {
  private static final int KEPT = 10;
  private static final int ENTRY_BYTES = 3 * Integer.BYTES + 2 * Long.BYTES + 4 * Double.BYTES;
  private static final int NO_TIME = -1;
  private static final List<Status> STATUSES = List.of(Status.values());

  private final SlotFile file;
  private final List<String> marketIds = new ArrayList<>();
  private final Map<String, Integer> marketNumbers = new HashMap<>();

  SummaryRings(SlotFile file) {
    this.file = file;
  }

  Slot create() {
    return file.allocate(KEPT * ENTRY_BYTES);
  }

  /** Adds a summary to a ring that has had this many before. */
  void add(Slot ring, long count, AllocationSummary summary) {
    Instant asOf = summary.asOf();
    ByteBuffer entry =
        ByteBuffer.allocate(ENTRY_BYTES)
            .putLong(asOf == null ? 0 : asOf.getEpochSecond())
            .putInt(asOf == null ? NO_TIME : asOf.getNano())
            .putInt(marketNumber(summary.marketId()))
            .putInt(STATUSES.indexOf(summary.status()))
            .putLong(summary.sequence())
            .putDouble(summary.capital())
            .putDouble(summary.expectedReturn())
            .putDouble(summary.volatility())
            .putDouble(summary.gap());
    file.write(ring, position(count), entry.array());
  }

  /** The last of the {@code count} summaries that were added, newest first. */
  List<AllocationSummary> read(Slot ring, long count, String investorId) {
    ByteBuffer entries = ByteBuffer.wrap(file.read(ring));
    List<AllocationSummary> newestFirst = new ArrayList<>();
    for (long i = count - 1; i >= Math.max(0, count - KEPT); i--) {
      entries.position(position(i));
      long seconds = entries.getLong();
      int nanos = entries.getInt();
      newestFirst.add(
          new AllocationSummary(
              investorId,
              marketIds.get(entries.getInt()),
              STATUSES.get(entries.getInt()),
              entries.getLong(),
              nanos == NO_TIME ? null : Instant.ofEpochSecond(seconds, nanos),
              entries.getDouble(),
              entries.getDouble(),
              entries.getDouble(),
              entries.getDouble()));
    }
    return newestFirst;
  }

  private static int position(long index) {
    return (int) (index % KEPT) * ENTRY_BYTES;
  }

  private int marketNumber(String marketId) {
    if (marketNumbers.putIfAbsent(marketId, marketIds.size()) == null) {
      marketIds.add(marketId);
    }
    return requireNonNull(marketNumbers.get(marketId));
  }
}
