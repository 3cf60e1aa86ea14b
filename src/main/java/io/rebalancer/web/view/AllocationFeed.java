package io.rebalancer.web.view;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Passes on new allocations: those of the held books, and of any others that are watched. They come
 * from Kafka and not from the books' owners, so none is lost when a book moves.
 */
public final class AllocationFeed {
  /**
   * Called on the view's reader thread with each new allocation, or with null after an unsubscribe.
   */
  public interface Listener {
    void published(String investorId, byte @Nullable [] allocation);
  }

  /** A request to read some books' allocations, which is done once the reader has begun to. */
  record Watch(Set<Integer> books, CountDownLatch begun) {}

  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final List<Runnable> gapListeners = new CopyOnWriteArrayList<>();
  private final Map<Integer, Long> nextOffsets = new ConcurrentHashMap<>();
  private volatile Watch watch = new Watch(Set.of(), new CountDownLatch(1));

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  /** Adds a listener for when allocations may have been skipped. */
  public void onGap(Runnable listener) {
    gapListeners.add(listener);
  }

  /** Replaces the set of watched books. */
  public synchronized void watch(Set<Integer> books) {
    CountDownLatch earlier = watch.begun();
    watch = new Watch(Set.copyOf(books), earlier.getCount() > 0 ? earlier : new CountDownLatch(1));
  }

  /** Waits until the watched books' allocations are being passed on. Returns false on a timeout. */
  public boolean isWatchingWithin(Duration timeout) {
    return Latches.opensWithin(watch.begun(), timeout);
  }

  /** The offset of the next allocation to be read, for each partition that is being read. */
  public Map<Integer, Long> nextOffsets() {
    return Map.copyOf(nextOffsets);
  }

  /** Whether it has come this far in each of those partitions that it reads. */
  public boolean hasReached(Map<Integer, Long> offsets) {
    return offsets.entrySet().stream()
        .allMatch(
            each -> nextOffsets.getOrDefault(each.getKey(), Long.MAX_VALUE) >= each.getValue());
  }

  Watch currentWatch() {
    return watch;
  }

  /** A request that has been replaced meanwhile is completed together with the newer one. */
  synchronized void begin(Watch begun) {
    if (begun.equals(watch)) {
      begun.begun().countDown();
    }
  }

  void publish(String investorId, byte @Nullable [] allocation) {
    listeners.forEach(listener -> listener.published(investorId, allocation));
  }

  void reportGap() {
    gapListeners.forEach(Runnable::run);
  }

  void setNextOffsets(Map<Integer, Long> byPartition) {
    nextOffsets.putAll(byPartition);
    nextOffsets.keySet().retainAll(byPartition.keySet());
  }
}
