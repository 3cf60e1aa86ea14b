package io.rebalancer.web.view;

import io.rebalancer.web.http.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The newest records of the rejections topic. */
public final class RecentRejections {
  static final int KEPT = 20;

  /** An import asks about its accounts a few hundred at a time, as it sends them. */
  private static final int SUBSCRIPTIONS_KEPT = 2000;

  /** A rejection without the refused value, and with the time of its record. */
  public record Rejection(
      Instant time, String topic, int partition, long offset, @Nullable String key, String error) {}

  private final List<Rejection> newestFirst = new ArrayList<>();
  private final Map<String, Rejection> bySubscriber = new LinkedHashMap<>();

  synchronized void add(long time, byte[] value, String subscriptionsTopic) {
    Rejection read = Json.read(value, Rejection.class);
    Rejection rejection =
        new Rejection(
            Instant.ofEpochMilli(time),
            read.topic,
            read.partition,
            read.offset,
            read.key,
            read.error);
    if (read.key != null && read.topic.equals(subscriptionsTopic)) {
      bySubscriber.remove(read.key);
      bySubscriber.put(read.key, rejection);
      if (bySubscriber.size() > SUBSCRIPTIONS_KEPT) {
        bySubscriber.remove(bySubscriber.keySet().iterator().next());
      }
    }
    newestFirst.add(0, rejection);
    newestFirst.sort(Comparator.comparing(Rejection::time).reversed());
    if (newestFirst.size() > KEPT) {
      newestFirst.remove(KEPT);
    }
  }

  synchronized void clear() {
    newestFirst.clear();
    bySubscriber.clear();
  }

  /** The newest rejection of a subscription that had this investor as its key, or null. */
  public synchronized @Nullable Rejection ofSubscription(String investorId) {
    return bySubscriber.get(investorId);
  }

  public synchronized List<Rejection> recent() {
    return List.copyOf(newestFirst);
  }
}
