package io.rebalancer.web.view;

import io.rebalancer.model.Status;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * The {@link AllocationHistory} of each investor who has an allocation. One thread writes, and any
 * may read.
 */
public final class AllocationIndex {
  private final Map<String, AllocationHistory> byId = new ConcurrentHashMap<>();
  private final NavigableMap<String, AllocationHistory> inOrder = new ConcurrentSkipListMap<>();
  private final Map<Status, Integer> counts = new ConcurrentHashMap<>();
  private final SummaryReader summaries = new SummaryReader();

  /** Applies a record of the allocations topic. A tombstone removes the investor. */
  void apply(String id, byte @Nullable [] allocation) {
    AllocationHistory known = byId.get(id);
    AllocationSummary before = known == null ? null : known.summary();
    if (allocation == null) {
      byId.remove(id);
      inOrder.remove(id);
    } else {
      AllocationSummary summary =
          summaries.read(before == null ? id : before.investorId(), allocation);
      if (known == null) {
        AllocationHistory added = new AllocationHistory(summary, allocation);
        byId.put(id, added);
        inOrder.put(id, added);
      } else {
        known.update(summary, allocation);
      }
      counts.merge(summary.status(), 1, Integer::sum);
    }
    if (before != null) {
      counts.merge(before.status(), -1, Integer::sum);
    }
  }

  void clear() {
    byId.keySet().forEach(id -> apply(id, null));
  }

  public @Nullable AllocationHistory find(String id) {
    return byId.get(id);
  }

  /** In the order of their ids. */
  public Collection<AllocationHistory> all() {
    return inOrder.values();
  }

  public Collection<AllocationHistory> after(String id) {
    return inOrder.tailMap(id, false).values();
  }

  public int count(Status status) {
    return counts.getOrDefault(status, 0);
  }
}
