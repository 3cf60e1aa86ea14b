package io.rebalancer.web.view;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Counts of durations by their first two digits. Unlike percentiles, those of several seconds or
 * instances can be added up.
 */
public final class LatencyHistogram {
  private final SortedMap<Long, Long> counts = new TreeMap<>();

  public synchronized void record(long millis) {
    long unit = 1;
    while (millis / unit >= 100) {
      unit *= 10;
    }
    counts.merge(Math.max(0, millis) / unit * unit, 1L, Long::sum);
  }

  public synchronized void add(Map<Long, Long> others) {
    others.forEach((millis, count) -> counts.merge(millis, count, Long::sum));
  }

  /** Hands over the counts by milliseconds, and starts again from none. */
  public synchronized Map<Long, Long> drain() {
    Map<Long, Long> drained = new TreeMap<>(counts);
    counts.clear();
    return drained;
  }

  /** The least duration that this share of all were within, or null if there were none. */
  synchronized @Nullable Long percentile(double share) {
    double remaining = share * counts.values().stream().mapToLong(Long::longValue).sum();
    for (Map.Entry<Long, Long> bucket : counts.entrySet()) {
      remaining -= bucket.getValue();
      if (remaining <= 0) {
        return bucket.getKey();
      }
    }
    return null;
  }
}
