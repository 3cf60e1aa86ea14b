package io.rebalancer.web.view;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * A consumer whose partitions come and go. It keeps track of their positions itself, since asking
 * the consumer can block while the broker is down.
 */
final class TailedPartitions implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration LOOK_UP_TIMEOUT = Duration.ofSeconds(5);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Integer> counts = new HashMap<>();
  private final Map<TopicPartition, Long> nextOffsets = new HashMap<>();

  TailedPartitions(Map<String, Object> config) {
    consumer = new KafkaConsumer<>(config);
  }

  /** Looks up a topic's number of partitions, and returns the partitions that are new. */
  List<TopicPartition> discover(String topic) {
    int known = count(topic);
    counts.merge(topic, consumer.partitionsFor(topic, LOOK_UP_TIMEOUT).size(), Math::max);
    return all(topic).subList(known, count(topic));
  }

  int count(String topic) {
    return counts.getOrDefault(topic, 0);
  }

  Map<String, Integer> counts() {
    return Map.copyOf(counts);
  }

  List<TopicPartition> all(String topic) {
    return IntStream.range(0, count(topic)).mapToObj(i -> new TopicPartition(topic, i)).toList();
  }

  Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
    return consumer.endOffsets(partitions, LOOK_UP_TIMEOUT);
  }

  /** Begins to read a partition at an offset, or at its start if that is later. */
  void add(TopicPartition partition, long offset) {
    nextOffsets.put(partition, offset);
    consumer.assign(nextOffsets.keySet());
    if (offset > 0) {
      consumer.seek(partition, offset);
    } else {
      consumer.seekToBeginning(List.of(partition));
    }
  }

  /** Reads exactly these partitions from now on. One that is new is read from its end. */
  void keepOnly(Set<TopicPartition> partitions) {
    ends(partitions.stream().filter(each -> !nextOffsets.containsKey(each)).toList())
        .forEach(this::add);
    nextOffsets.keySet().retainAll(partitions);
    consumer.assign(nextOffsets.keySet());
  }

  Map<TopicPartition, Long> nextOffsets(Collection<TopicPartition> partitions) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    for (TopicPartition partition : partitions) {
      offsets.compute(partition, (same, none) -> nextOffsets.get(partition));
    }
    return offsets;
  }

  boolean hasReached(Map<TopicPartition, Long> offsets) {
    return offsets.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  ConsumerRecords<byte[], byte[]> poll() {
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    records.nextOffsets().forEach((partition, next) -> nextOffsets.put(partition, next.offset()));
    return records;
  }

  long lag() {
    return nextOffsets.keySet().stream()
        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
        .sum();
  }

  @Override
  public void close() {
    // Closing fails, noisily, on a thread that is marked as interrupted.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
