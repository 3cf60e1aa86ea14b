package io.rebalancer.web.view;

import io.rebalancer.web.http.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The newest records of the rejections topic. */
public final class RecentRejections {
  static final int KEPT = 20;

  /** A rejection without the refused value, and with the time of its record. */
  public record Rejection(
      Instant time, String topic, int partition, long offset, @Nullable String key, String error) {}

  private final List<Rejection> newestFirst = new ArrayList<>();

  synchronized void add(long time, byte[] value) {
    Rejection read = Json.read(value, Rejection.class);
    newestFirst.add(
        0,
        new Rejection(
            Instant.ofEpochMilli(time),
            read.topic,
            read.partition,
            read.offset,
            read.key,
            read.error));
    newestFirst.sort(Comparator.comparing(Rejection::time).reversed());
    if (newestFirst.size() > KEPT) {
      newestFirst.remove(KEPT);
    }
  }

  synchronized void clear() {
    newestFirst.clear();
  }

  public synchronized List<Rejection> recent() {
    return List.copyOf(newestFirst);
  }
}
