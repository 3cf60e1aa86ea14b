package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A stream thread's consumer. It polls at the thread's {@link PollPacer}, and skips nothing in
 * silence.
 */
final class StreamConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final long LAG_PERIOD_NANOS = 500_000_000;
  private static final ThreadLocal<StreamConsumer> OF_THREAD = new ThreadLocal<>();

  private final Set<TopicPartition> resetPartitions = new HashSet<>();
  private final String events;
  private final DataLoss dataLoss;
  private final CommitWatch commits;
  private volatile long lastPoll = System.nanoTime();
  private volatile long lag;
  private volatile boolean restoring = true;
  private volatile boolean closed;
  private long lagMeasured = lastPoll;

  StreamConsumer(
      Map<String, Object> config, Topics topics, DataLoss dataLoss, CommitWatch commits) {
    super(withoutReset(config), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.dataLoss = dataLoss;
    this.commits = commits;
    events = topics.events();
  }

  /**
   * Kafka Streams then resets offsets itself, as it is configured to, after an exception in a poll.
   */
  private static Map<String, Object> withoutReset(Map<String, Object> config) {
    Map<String, Object> strict = new HashMap<>(config);
    strict.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    return strict;
  }

  /** The committed offset of one of this thread's books, to be committed again. */
  static Map<TopicPartition, OffsetAndMetadata> unchangedOffset() {
    StreamConsumer consumer = OF_THREAD.get();
    TopicPartition book =
        consumer.assignment().stream()
            .filter(partition -> partition.topic().equals(consumer.events))
            .findAny()
            .orElseThrow(CommitFailedException::new);
    OffsetAndMetadata committed = consumer.committed(Set.of(book)).get(book);
    return Map.of(
        book, committed != null ? committed : new OffsetAndMetadata(consumer.logStartOffset(book)));
  }

  private long logStartOffset(TopicPartition partition) {
    return beginningOffsets(Set.of(partition)).getOrDefault(partition, 0L);
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    OF_THREAD.set(this);
    PollPacer pacer = PollPacer.ofThisThread();
    restoring = pacer.applyPauses(this);
    ConsumerRecords<byte[], byte[]> records;
    try {
      commitResets();
      records = super.poll(pacer.pollTimeout(timeout));
    } catch (InvalidOffsetException e) {
      if (e instanceof OffsetOutOfRangeException outOfRange) {
        outOfRange.offsetOutOfRangePartitions().forEach(this::reportLoss);
      }
      resetPartitions.addAll(e.partitions());
      throw e;
    }
    pacer.polled(records.count());
    lastPoll = System.nanoTime();
    if (lastPoll - lagMeasured > LAG_PERIOD_NANOS) {
      lagMeasured = lastPoll;
      lag = assignment().stream().mapToLong(each -> currentLag(each).orElse(0)).sum();
      if (!paused().isEmpty()) {
        commits.restoring(Thread.currentThread().getName());
      }
    }
    return records;
  }

  private void reportLoss(TopicPartition partition, long position) {
    long logStart = logStartOffset(partition);
    // A thread that was frozen is behind the group, which has read on without it.
    OffsetAndMetadata committed = committed(Set.of(partition)).get(partition);
    long unread = committed == null ? position : Math.max(position, committed.offset());
    if (unread < logStart) {
      dataLoss.ofInput(partition, unread, logStart, true);
    } else if (position >= logStart) {
      dataLoss.report(
          partition,
          position,
          "Partition %d of %s ends before offset %d, which had been reached, so it is read from its start."
              .formatted(partition.partition(), partition.topic(), position));
    }
  }

  /**
   * Commits where Kafka Streams has put the inputs that had no valid offset. A partition that stays
   * idle would otherwise have none, and the next start could not tell whether it lost records.
   */
  private void commitResets() {
    if (resetPartitions.isEmpty()) {
      return;
    }
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (TopicPartition partition : assignment()) {
      if (resetPartitions.contains(partition) && !partition.topic().equals(events)) {
        offsets.put(partition, new OffsetAndMetadata(position(partition)));
      }
    }
    resetPartitions.clear();
    if (!offsets.isEmpty()) {
      commitAsync(offsets, null);
    }
  }

  boolean polledSince(long nanos) {
    return lastPoll - nanos > 0;
  }

  long lag() {
    return lag;
  }

  /** Whether a book of this thread is still being read from its store. */
  boolean restoring() {
    return restoring;
  }

  boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    closed = true;
    super.close();
  }

  @Override
  public void close(CloseOptions options) {
    closed = true;
    super.close(options);
  }
}
