package io.rebalancer.web.view;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A histogram of milliseconds, cut to two significant digits: 1,234 counts as 1,200. Unlike
 * percentiles, histograms of several seconds or instances can be added up.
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

  /** Returns the count of each bucket, by its milliseconds, and empties the histogram. */
  public synchronized Map<Long, Long> drain() {
    Map<Long, Long> drained = new TreeMap<>(counts);
    counts.clear();
    return drained;
  }

  /** The percentile for a share from 0 to 1, or null if the histogram is empty. */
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
