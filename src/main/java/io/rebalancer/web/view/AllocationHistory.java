package io.rebalancer.web.view;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** One investor's newest allocation, as it was published, and summaries of the last few. */
public final class AllocationHistory {
  private static final int RECENT = 10;

  private final Deque<AllocationSummary> recent = new ArrayDeque<>(RECENT);
  private volatile AllocationSummary summary;
  private byte[] buffer = new byte[0];
  private int length;

  AllocationHistory(AllocationSummary first, byte[] allocation) {
    summary = first;
    update(first, allocation);
  }

  /**
   * Copies the bytes into a reused buffer. Keeping each record's own array would make the garbage
   * collector move every investor's allocation on every tick.
   */
  synchronized void update(AllocationSummary next, byte[] allocation) {
    length = allocation.length;
    if (length > buffer.length) {
      buffer = new byte[length + length / 16];
    }
    System.arraycopy(allocation, 0, buffer, 0, length);
    if (recent.size() == RECENT) {
      recent.removeLast();
    }
    recent.addFirst(next);
    summary = next;
  }

  public AllocationSummary summary() {
    return summary;
  }

  public synchronized byte[] allocation() {
    return Arrays.copyOf(buffer, length);
  }

  /** Newest first. */
  public synchronized List<AllocationSummary> recent() {
    return List.copyOf(recent);
  }
}
