package io.rebalancer.web.view;

import io.rebalancer.stream.OrderStandingHeader;
import io.rebalancer.stream.Topics;
import io.rebalancer.stream.WireOutput;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Fills the views of books that share partitions with the records from before they were opened. The
 * {@link TopicTailer} applies newer records meanwhile.
 *
 * @param views by book
 * @param ends the offset at which the tailer took over, in each partition of the lane
 * @param partitionCounts by topic
 */
record LaneLoad(
    Topics topics,
    int books,
    Map<Integer, BookView> views,
    Map<TopicPartition, Long> ends,
    Map<String, Integer> partitionCounts,
    WireOutput output) {

  private static final int MIN_LOOK_BACK = 1000;

  /**
   * An allocation without an account is dropped only at this age, since the two are read a moment
   * apart.
   */
  private static final Duration ORPHAN_AGE = Duration.ofMinutes(10);

  void run(PastRecords past) {
    Map<TopicPartition, Long> starts = past.starts(ends.keySet());
    past.read(starts, endsOf(topics.accounts()), this::apply);
    readAllocations(past, starts);
    // Compaction may have removed a former investor's tombstone, but not an older value in another
    // partition.
    long longAgo = System.currentTimeMillis() - ORPHAN_AGE.toMillis();
    for (BookView view : views.values()) {
      view.dropOrphansBefore(longAgo);
      view.markLoaded();
    }
  }

  /**
   * Finds each investor's newest allocation without reading the whole topic, which by default is
   * not compacted for an hour. It reads backwards, in ranges that double, until no unread record
   * can be any investor's newest.
   */
  private void readAllocations(PastRecords past, Map<TopicPartition, Long> starts) {
    Map<TopicPartition, Long> unread = endsOf(topics.allocations());
    Map<Integer, Long> oldestRead = new HashMap<>();
    long offsets = MIN_LOOK_BACK + countUnansweredSince(Long.MIN_VALUE) / unread.size();
    long newestUnread;
    do {
      Map<TopicPartition, Long> from = new HashMap<>();
      for (Map.Entry<TopicPartition, Long> end : unread.entrySet()) {
        from.put(
            end.getKey(),
            Math.max(starts.getOrDefault(end.getKey(), 0L), end.getValue() - offsets));
      }
      past.read(
          from,
          unread,
          record -> {
            oldestRead.merge(record.partition(), record.timestamp(), Math::min);
            return apply(record);
          });
      unread.putAll(from);
      unread.entrySet().removeAll(starts.entrySet());
      newestUnread =
          unread.keySet().stream()
              .mapToLong(each -> oldestRead.getOrDefault(each.partition(), Long.MAX_VALUE))
              .max()
              .orElse(Long.MIN_VALUE);
      offsets *= 2;
    } while (!unread.isEmpty() && isWanted() && countUnansweredSince(newestUnread) > 0);
  }

  private long countUnansweredSince(long timestamp) {
    return views.values().stream().mapToLong(view -> view.countUnansweredSince(timestamp)).sum();
  }

  /** Returns false once every book has moved on. */
  private boolean apply(ConsumerRecord<byte[], byte[]> record) {
    ViewRecords.apply(record, this::put);
    return isWanted();
  }

  private boolean isWanted() {
    return views.values().stream().anyMatch(view -> !view.isClosed());
  }

  private void put(ConsumerRecord<byte[], byte[]> record) {
    BookView view = views.get(OutputLayout.partitionOf(ViewRecords.routingKey(record), books));
    if (view == null) {
      return;
    }
    RecordPosition position =
        RecordPosition.of(record, partitionCounts.getOrDefault(record.topic(), 1), false);
    if (record.topic().equals(topics.accounts())) {
      view.putAccount(ViewRecords.key(record), record.value(), position);
    } else {
      view.putAllocation(
          ViewRecords.key(record),
          output.json(record),
          OrderStandingHeader.read(record.headers()),
          position);
    }
  }

  private Map<TopicPartition, Long> endsOf(String topic) {
    Map<TopicPartition, Long> ofTopic = new HashMap<>(ends);
    ofTopic.keySet().removeIf(partition -> !partition.topic().equals(topic));
    return ofTopic;
  }
}
