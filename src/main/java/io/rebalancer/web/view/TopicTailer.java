package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.stream.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the topics into the {@link ClusterView} with one consumer: first the existing records, and
 * then new ones as they arrive.
 */
final class TopicTailer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicTailer.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration TOPIC_WAIT = Duration.ofMillis(200);

  /**
   * More offsets than there are rejections to keep, since transaction markers take up offsets too.
   */
  private static final int REJECTION_OFFSETS = 4 * RecentRejections.KEPT;

  private static final int MIN_LOOK_BACK = 1000;
  private static final int LOOK_BACK_GROWTH = 4;

  /**
   * An allocation without an account is dropped only at this age, since the two are read a moment
   * apart.
   */
  private static final Duration ORPHAN_AGE = Duration.ofMinutes(10);

  private static final long PARTITION_CHECK_NANOS = Duration.ofSeconds(1).toNanos();

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Topics topics;
  private final ClusterView view;
  private final Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> handlers;
  private final List<TopicPartition> partitions = new ArrayList<>();
  private final Map<String, Integer> partitionCounts = new HashMap<>();
  private final NewestRecordFilter allocations = new NewestRecordFilter();

  /**
   * For each partition that is read from the middle, the lowest timestamp read. No skipped record
   * is newer.
   */
  private final Map<TopicPartition, Long> unreadUpTo = new HashMap<>();

  private long partitionsChecked;

  TopicTailer(KafkaConsumer<byte[], byte[]> consumer, Topics topics, ClusterView view) {
    this.consumer = consumer;
    this.topics = topics;
    this.view = view;
    handlers =
        Map.of(
            topics.allocations(),
                newest(allocations, view::putAllocation).andThen(this::updateUnreadUpTo),
            topics.accounts(), newest(new NewestRecordFilter(), view::putAccount),
            topics.acceptedMarkets(), newest(new NewestRecordFilter(), view.markets()::putMarket),
            topics.quotes(), newest(new NewestRecordFilter(), view.markets()::putQuotes),
            topics.rejections(), r -> view.rejections().add(r.timestamp(), r.value()),
            topics.instances(), r -> view.load().add(key(r), r.value()));
  }

  private Consumer<ConsumerRecord<byte[], byte[]>> newest(
      NewestRecordFilter known, BiConsumer<String, byte[]> put) {
    return record -> {
      String key = key(record);
      if (known.accept(key, record, partitionCounts.getOrDefault(record.topic(), 1))) {
        put.accept(key, record.value());
      }
    };
  }

  private void updateUnreadUpTo(ConsumerRecord<byte[], byte[]> record) {
    if (!unreadUpTo.isEmpty()) {
      unreadUpTo.computeIfPresent(
          new TopicPartition(record.topic(), record.partition()),
          (same, time) -> Math.min(time, record.timestamp()));
    }
  }

  void catchUp() throws InterruptedException {
    for (String topic : handlers.keySet()) {
      while (consumer.partitionsFor(topic).isEmpty()) {
        Thread.sleep(TOPIC_WAIT.toMillis());
      }
    }
    assignNewPartitions();
    seekBeforeEnd(topics.instances(), 0);
    seekBeforeEnd(topics.rejections(), REJECTION_OFFSETS);
    seekBeforeEnd(topics.allocations(), 0);
    readToEnd();
    readAllocations();
    view.caughtUp();
  }

  /**
   * Finds each investor's newest allocation without reading the whole topic, which by default is
   * not compacted for an hour. It reads the tail, from further and further back, until no skipped
   * record can be any investor's newest.
   */
  private void readAllocations() {
    Set<String> expected = view.accountIds();
    long offsets = MIN_LOOK_BACK + 2L * expected.size() / partitionsOf(topics.allocations()).size();
    do {
      view.investors().clear();
      allocations.clear();
      unreadUpTo.clear();
      seekBeforeEnd(topics.allocations(), offsets)
          .forEach(partlyRead -> unreadUpTo.put(partlyRead, Long.MAX_VALUE));
      readToEnd();
      offsets *= LOOK_BACK_GROWTH;
    } while (!unreadUpTo.isEmpty()
        && !allReadSince(expected, Collections.max(unreadUpTo.values())));
    unreadUpTo.clear();
    // Compaction may have removed a former investor's tombstone, but not an older value in another
    // partition.
    long longAgo = System.currentTimeMillis() - ORPHAN_AGE.toMillis();
    for (AllocationHistory investor : view.investors().all()) {
      String id = investor.summary().investorId();
      if (!view.hasAccount(id) && allocations.timestamp(id) < longAgo) {
        view.putAllocation(id, null);
      }
    }
  }

  private boolean allReadSince(Set<String> investorIds, long time) {
    return investorIds.stream()
        .allMatch(id -> allocations.timestamp(id) >= time || !view.hasAccount(id));
  }

  /** Assigns the partitions that are not assigned yet, and seeks to their beginning. */
  private void assignNewPartitions() {
    partitionsChecked = System.nanoTime();
    List<TopicPartition> added = new ArrayList<>();
    for (String topic : handlers.keySet()) {
      int count = consumer.partitionsFor(topic).size();
      for (int i = partitionCounts.getOrDefault(topic, 0); i < count; i++) {
        added.add(new TopicPartition(topic, i));
      }
      partitionCounts.merge(topic, count, Math::max);
    }
    if (!added.isEmpty()) {
      partitions.addAll(added);
      consumer.assign(partitions);
      consumer.seekToBeginning(added);
    }
  }

  /**
   * Seeks to this many offsets before the end of each partition. Returns the partitions in which
   * that skips records.
   */
  private List<TopicPartition> seekBeforeEnd(String topic, long offsets) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitionsOf(topic));
    List<TopicPartition> partlyRead = new ArrayList<>();
    for (Map.Entry<TopicPartition, Long> start :
        consumer.beginningOffsets(ends.keySet()).entrySet()) {
      long from = Math.max(start.getValue(), ends.getOrDefault(start.getKey(), 0L) - offsets);
      consumer.seek(start.getKey(), from);
      if (from > start.getValue()) {
        partlyRead.add(start.getKey());
      }
    }
    return partlyRead;
  }

  private void readToEnd() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      poll();
    }
  }

  void poll() {
    if (System.nanoTime() - partitionsChecked > PARTITION_CHECK_NANOS) {
      assignNewPartitions();
    }
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      try {
        Objects.requireNonNull(handlers.get(record.topic())).accept(record);
      } catch (RuntimeException e) {
        LOG.warn(
            "Skipped an unreadable record of {}, partition {}, offset {}",
            record.topic(),
            record.partition(),
            record.offset());
      }
    }
    view.setLag(partitions.stream().mapToLong(this::lag).sum());
  }

  private long lag(TopicPartition partition) {
    return consumer.currentLag(partition).orElse(0);
  }

  private List<TopicPartition> partitionsOf(String topic) {
    return partitions.stream().filter(partition -> partition.topic().equals(topic)).toList();
  }

  private static String key(ConsumerRecord<byte[], byte[]> record) {
    return new String(record.key(), UTF_8);
  }

  @Override
  public void close() {
    // Closing fails, noisily, on a thread that is marked as interrupted.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
