package io.rebalancer.web.view;

import io.rebalancer.model.Subscription;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.http.ApiException;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What has been committed to the topics, whichever instance wrote it. Values stay bytes until asked
 * for.
 */
@Singleton
public final class ClusterView {
  private static final int CATCH_UP_WAIT_SECONDS = 5;

  /** Hears of each new allocation, or null after an unsubscribe, on the one reading thread. */
  public interface Listener {
    void published(String investorId, byte @Nullable [] allocation);
  }

  private final AllocationIndex investors = new AllocationIndex();
  private final Map<String, byte[]> accounts = new ConcurrentHashMap<>();
  private final MarketIndex markets = new MarketIndex();
  private final RecentRejections rejections = new RecentRejections();
  private final ClusterLoad load = new ClusterLoad(InstantSource.system());
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private volatile CountDownLatch catchingUp = new CountDownLatch(1);
  private volatile long lag;

  /**
   * This view, once it has read what the topics held at its start. A half-read one would give old
   * answers.
   */
  public ClusterView awaitCurrent() {
    try {
      if (catchingUp.await(CATCH_UP_WAIT_SECONDS, TimeUnit.SECONDS)) {
        return this;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw ApiException.unavailable(
        "This instance has not yet read the state from Kafka. Try again shortly.");
  }

  public boolean isCurrent() {
    return catchingUp.getCount() == 0;
  }

  public AllocationIndex investors() {
    return investors;
  }

  public MarketIndex markets() {
    return markets;
  }

  public RecentRejections rejections() {
    return rejections;
  }

  public ClusterLoad load() {
    return load;
  }

  /** The records that are committed and not yet read. */
  public long lag() {
    return lag;
  }

  /** The terms, with the account as it is now. */
  public Subscription subscription(String investorId) {
    byte[] account = accounts.get(investorId);
    if (account == null) {
      throw ApiException.notFound("subscription for the investor", investorId);
    }
    return ViewCodec.decodeAccount(account).subscription();
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  void putAllocation(String investorId, byte @Nullable [] allocation) {
    investors.apply(investorId, allocation);
    if (isCurrent()) {
      listeners.forEach(listener -> listener.published(investorId, allocation));
    }
  }

  void putAccount(String investorId, byte @Nullable [] account) {
    accounts.compute(investorId, (id, before) -> account);
  }

  Set<String> accountIds() {
    return Set.copyOf(accounts.keySet());
  }

  boolean hasAccount(String investorId) {
    return accounts.containsKey(investorId);
  }

  void setLag(long records) {
    lag = records;
  }

  void caughtUp() {
    catchingUp.countDown();
  }

  /** Forgets everything, so that it can be read again. */
  void reset() {
    if (isCurrent()) {
      catchingUp = new CountDownLatch(1);
    }
    accounts.clear();
    markets.clear();
    rejections.clear();
  }
}
