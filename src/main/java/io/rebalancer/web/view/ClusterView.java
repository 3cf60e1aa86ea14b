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
 * An in-memory view of the committed records of the whole cluster, from which the API serves reads.
 * Values are kept as bytes, and parsed on demand.
 */
@Singleton
public final class ClusterView {
  private static final int CATCH_UP_WAIT_SECONDS = 5;

  /**
   * Called on the view's reader thread with each new allocation, or with null after an unsubscribe.
   */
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
   * Returns this view once it has caught up with the topics, since before that it would give old
   * answers. Responds 503 if that takes too long.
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

  /** The number of records that the view has yet to read. */
  public long lag() {
    return lag;
  }

  /** The terms, with the account as it is now. */
  public Subscription subscription(String investorId) {
    Subscription subscription = findSubscription(investorId);
    if (subscription == null) {
      throw ApiException.notFound("subscription for the investor", investorId);
    }
    return subscription;
  }

  public @Nullable Subscription findSubscription(String investorId) {
    byte[] account = accounts.get(investorId);
    return account == null ? null : ViewCodec.decodeAccount(account).subscription();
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

  /** Prepares for the topics to be read again. Reads wait until the view has caught up. */
  void reset() {
    if (isCurrent()) {
      catchingUp = new CountDownLatch(1);
    }
    accounts.clear();
    markets.clear();
    rejections.clear();
  }
}
