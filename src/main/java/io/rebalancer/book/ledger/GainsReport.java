package io.rebalancer.book.ledger;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One investor's realised gains, put together from the pages that a {@link GainsSink} has received.
 */
public final class GainsReport {
  /** A place in the order of sale. Rows that come or go do not change it. */
  public record GainPlace(long timestamp, long rank, long row) implements Comparable<GainPlace> {
    private static final Comparator<GainPlace> ORDER =
        Comparator.comparingLong(GainPlace::timestamp)
            .thenComparingLong(GainPlace::rank)
            .thenComparingLong(GainPlace::row);

    @Override
    public int compareTo(GainPlace other) {
      return ORDER.compare(this, other);
    }
  }

  /** An {@code activityId} may be used again once it is forgotten, so the date is a part. */
  private record SaleKey(@Nullable String activityId, @Nullable String lotId, LocalDate sold) {}

  private final Map<String, GainsPage> pages = new HashMap<>();

  /** Adds a page, in the place of an earlier one with its key. */
  public void add(GainsPage page) {
    pages.put(page.key(), page);
  }

  /** The gains in the order of sale, as the purchases so far have restated them. */
  public NavigableMap<GainPlace, RealisedGain> gains() {
    Map<SaleKey, BigDecimal> disallowed = new HashMap<>();
    for (GainsPage page : pages.values()) {
      for (Restatement each : page.restatements()) {
        disallowed.merge(
            new SaleKey(each.activityId(), each.lotId(), each.sold().toLocalDate()),
            each.disallowedLoss(),
            BigDecimal::add);
      }
    }
    NavigableMap<GainPlace, RealisedGain> gains = new TreeMap<>();
    for (GainsPage page : pages.values()) {
      long row = (long) page.index() * GainsPage.SIZE;
      for (RealisedGain gain : page.gains()) {
        BigDecimal more = disallowed.get(new SaleKey(gain.activityId(), gain.lotId(), gain.sold()));
        gains.put(
            new GainPlace(page.timestamp(), page.rank(), row++),
            more == null ? gain : gain.disallowing(more));
      }
    }
    return gains;
  }
}
