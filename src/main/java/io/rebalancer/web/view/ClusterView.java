package io.rebalancer.web.view;

import io.rebalancer.store.ModelView;
import io.rebalancer.stream.BookReply;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.http.ApiException;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * This instance's view of the committed records, from which the API serves reads. It has all the
 * markets, models, rejections and load reports, but only the investors of the {@link HeldBooks}.
 */
@Singleton
public final class ClusterView {
  private static final Duration CATCH_UP_WAIT = Duration.ofSeconds(5);

  private final HeldBooks books;
  private final AllocationFeed feed = new AllocationFeed();
  private final MarketIndex markets = new MarketIndex();
  private final ModelIndex models = new ModelIndex();
  private final RecentRejections rejections = new RecentRejections();
  private final ClusterLoad load = new ClusterLoad(InstantSource.system());
  private final List<BiConsumer<String, byte[]>> reportListeners = new CopyOnWriteArrayList<>();
  private volatile BiConsumer<String, byte[]> replyListener = (key, value) -> {};
  private volatile CountDownLatch catchingUp = new CountDownLatch(1);
  private volatile long lag;

  ClusterView(StreamsRuntime runtime) {
    books = new HeldBooks(runtime.instanceFolder().resolve("view"));
    reportListeners.add(load::add);
  }

  /**
   * Returns this view once it has caught up with the markets, since before that it would give old
   * answers. Responds 503 if that takes too long.
   */
  public ClusterView awaitCurrent() {
    if (Latches.opensWithin(catchingUp, CATCH_UP_WAIT)) {
      return this;
    }
    throw ApiException.unavailable(
        "This instance has not yet read the state from Kafka. Try again shortly.");
  }

  public boolean isCurrent() {
    return catchingUp.getCount() == 0;
  }

  public HeldBooks books() {
    return books;
  }

  public AllocationFeed feed() {
    return feed;
  }

  public MarketIndex markets() {
    return markets;
  }

  public ModelIndex models() {
    return models;
  }

  public RecentRejections rejections() {
    return rejections;
  }

  public ClusterLoad load() {
    return load;
  }

  /** The number of new records that the view has yet to read. */
  public long lag() {
    return lag;
  }

  /** Adds a listener for the key and the value of each new load report or announcement. */
  public void onInstanceReport(BiConsumer<String, byte[]> listener) {
    reportListeners.add(listener);
  }

  /** Sets the listener for the key and the value of each new {@link BookReply}. */
  public void onBookReply(BiConsumer<String, byte[]> listener) {
    replyListener = listener;
  }

  void addInstanceReport(String key, byte[] value) {
    if (key.startsWith(BookReply.KEY_PREFIX)) {
      replyListener.accept(key, value);
    } else {
      reportListeners.forEach(listener -> listener.accept(key, value));
    }
  }

  /** Applies a record of the quotes topic, which also carries the pauses and the models. */
  void putQuotes(String key, byte @Nullable [] value) {
    if (!ModelView.isKey(key)) {
      markets.putQuotes(key, value);
    } else if (value != null) {
      models.put(value);
    }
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
    feed.reportGap();
    books.keepOnly(Set.of());
    markets.clear();
    models.clear();
    rejections.clear();
  }
}
