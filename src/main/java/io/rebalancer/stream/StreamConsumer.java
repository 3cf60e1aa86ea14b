package io.rebalancer.stream;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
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
 * A stream thread's main consumer. It takes its poll timeouts from the thread's {@link PollPacer},
 * and reports lost records where {@code auto.offset.reset} would skip them silently.
 */
final class StreamConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final long LAG_PERIOD_NANOS = 500_000_000;
  private static final ThreadLocal<StreamConsumer> OF_THREAD = new ThreadLocal<>();

  private final Set<TopicPartition> resetPartitions = new HashSet<>();

  /** The partitions that are paused only for the poll in progress, since they wait at the gate. */
  private final Set<TopicPartition> pausedForGate = new HashSet<>();

  private final SchemaGate gate;
  private final String events;
  private final String activity;
  private final DataLossHandler dataLoss;
  private final CommitWatch commits;
  private volatile long lastPoll = System.nanoTime();
  private volatile long lag;
  private volatile boolean restoring = true;
  private volatile boolean closed;
  private volatile Set<TopicPartition> assigned = Set.of();
  private long lagMeasured = lastPoll;

  StreamConsumer(
      Map<String, Object> config,
      Topics topics,
      DataLossHandler dataLoss,
      CommitWatch commits,
      WireCodec codec) {
    super(withoutReset(config), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.dataLoss = dataLoss;
    this.commits = commits;
    events = topics.events();
    activity = topics.activity();
    gate = new SchemaGate(codec, topics);
  }

  /**
   * Makes {@code poll} throw on an invalid offset, so that this class sees it. Kafka Streams
   * catches the exception, and resets the offset as it is configured to.
   */
  private static Map<String, Object> withoutReset(Map<String, Object> config) {
    Map<String, Object> strict = new HashMap<>(config);
    strict.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    return strict;
  }

  /**
   * The committed offset of one of this thread's books, or else of its activity, which can be
   * committed again to no effect.
   */
  static Map<TopicPartition, OffsetAndMetadata> unchangedOffset() {
    StreamConsumer consumer = OF_THREAD.get();
    TopicPartition own =
        consumer
            .anyAssigned(consumer.events)
            .or(() -> consumer.anyAssigned(consumer.activity))
            .orElseThrow(CommitFailedException::new);
    OffsetAndMetadata committed = consumer.committed(Set.of(own)).get(own);
    return Map.of(
        own, committed != null ? committed : new OffsetAndMetadata(consumer.logStartOffset(own)));
  }

  private Optional<TopicPartition> anyAssigned(String topic) {
    return assignment().stream().filter(partition -> partition.topic().equals(topic)).findAny();
  }

  /** Those of this thread's {@link SchemaGate}. */
  static Map<TopicPartition, ActivityBacklog> activityBacklogs() {
    return OF_THREAD.get().gate.backlogs();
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
      records = pollThroughGate(pacer.pollTimeout(timeout));
    } catch (InvalidOffsetException e) {
      if (e instanceof OffsetOutOfRangeException outOfRange) {
        outOfRange.offsetOutOfRangePartitions().forEach(this::reportLoss);
      }
      resetPartitions.addAll(e.partitions());
      throw e;
    }
    pacer.polled(records.count());
    assigned = assignment();
    gate.backlogs()
        .forEach(
            (partition, backlog) -> {
              if (assigned.contains(partition) && currentLag(partition).orElse(1) <= 0) {
                backlog.reachedEnd();
              }
            });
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

  /** Leaves the pauses as it found them, since Kafka Streams pauses and resumes partitions too. */
  private ConsumerRecords<byte[], byte[]> pollThroughGate(Duration timeout) {
    Set<TopicPartition> waiting = gate.waiting(assignment());
    if (!waiting.isEmpty()) {
      pausedForGate.addAll(waiting);
      pausedForGate.removeAll(paused());
      super.pause(pausedForGate);
    }
    try {
      return gate.admit(super.poll(timeout), this::seek);
    } finally {
      if (!pausedForGate.isEmpty()) {
        pausedForGate.retainAll(assignment());
        resume(pausedForGate);
        pausedForGate.clear();
      }
    }
  }

  /** A rebalance during a poll may pause a partition, which must then stay paused. */
  @Override
  public void pause(Collection<TopicPartition> partitions) {
    partitions.forEach(pausedForGate::remove);
    super.pause(partitions);
  }

  private void reportLoss(TopicPartition partition, long position) {
    long logStart = logStartOffset(partition);
    // After a long pause this thread's position may be stale: the group has read on without it.
    OffsetAndMetadata committed = committed(Set.of(partition)).get(partition);
    long unread = committed == null ? position : Math.max(position, committed.offset());
    if (unread < logStart) {
      dataLoss.onInputLoss(partition, unread, logStart, true);
    } else if (position >= logStart) {
      dataLoss.report(
          partition,
          position,
          "Partition %d of %s ends before offset %d, which had been reached, so it is read from its start."
              .formatted(partition.partition(), partition.topic(), position));
    }
  }

  /**
   * Commits the positions of the input partitions whose offsets Kafka Streams has just reset. An
   * idle partition would otherwise have no committed offset, and the next start could not tell
   * whether it has lost records.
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

  /** Whether a book of this thread is still being restored from its state store. */
  boolean restoring() {
    return restoring;
  }

  /** The assignment after the last poll. Unlike {@link #assignment}, any thread may ask. */
  Set<TopicPartition> assigned() {
    return assigned;
  }

  boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    closed = true;
    gate.close();
    super.close();
  }

  @Override
  public void close(CloseOptions options) {
    closed = true;
    gate.close();
    super.close(options);
  }
}
