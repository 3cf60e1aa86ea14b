package io.rebalancer.book.state;

import java.util.concurrent.atomic.AtomicLong;

/** The heap that the books of a process may fill with values that they could read again. */
public final class HeapQuota {
  private static final int PARTS_OF_HEAP = 8;

  private final AtomicLong freeBytes;

  public HeapQuota(long bytes) {
    freeBytes = new AtomicLong(bytes);
  }

  /** An eighth of the maximum heap. */
  public static HeapQuota ofThisProcess() {
    return new HeapQuota(Runtime.getRuntime().maxMemory() / PARTS_OF_HEAP);
  }

  public boolean hasRoomFor(long bytes) {
    return freeBytes.get() >= bytes;
  }

  /** Takes bytes, even beyond the quota, or with a negative number gives them back. */
  public void charge(long bytes) {
    freeBytes.addAndGet(-bytes);
  }
}
