package io.rebalancer.stream;

import io.rebalancer.avro.SchemaRegistry;
import io.rebalancer.avro.WireFormat;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Keeps from Kafka Streams the records that need an answer from the schema registry, and all that
 * follow them in their partition. They stay in Kafka, uncommitted, and are read again later. The
 * stream thread never waits, so it goes on polling and committing however long the registry is
 * down.
 */
final class SchemaGate {
  /**
   * A partition's wait for the registry.
   *
   * @param lastOffset the newest record that had been read when the registry was asked. An id that
   *     it then lacked may have been registered for a later record.
   */
  private record PartitionWait(CompletableFuture<?> answer, Set<Integer> ids, long lastOffset) {
    boolean hasAnswered(int id, long offset) {
      return answer.isDone() && ids.contains(id) && offset <= lastOffset;
    }
  }

  private final Map<TopicPartition, PartitionWait> waits = new HashMap<>();
  private final Map<TopicPartition, ActivityBacklog> backlogs = new HashMap<>();
  private final WireCodec codec;
  private final Topics topics;

  SchemaGate(WireCodec codec, Topics topics) {
    this.codec = codec;
    this.topics = topics;
  }

  /**
   * The partitions that must not be fetched now. Waits of other partitions than these are ended.
   */
  Set<TopicPartition> waiting(Set<TopicPartition> assigned) {
    backlogs.keySet().retainAll(assigned);
    Set.copyOf(waits.keySet()).stream().filter(each -> !assigned.contains(each)).forEach(this::end);
    return waits.entrySet().stream()
        .filter(wait -> !wait.getValue().answer().isDone())
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  /**
   * The polled records that can be processed now.
   *
   * @param seek moves the consumer back to the first record that is left out
   */
  ConsumerRecords<byte[], byte[]> admit(
      ConsumerRecords<byte[], byte[]> polled, BiConsumer<TopicPartition, Long> seek) {
    SchemaRegistry registry = codec.registry();
    if (registry == null || polled.isEmpty()) {
      return polled;
    }
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> admitted = new HashMap<>();
    // Kafka Streams commits these offsets, so they must not pass a record that waits.
    Map<TopicPartition, OffsetAndMetadata> nextOffsets = new HashMap<>(polled.nextOffsets());
    for (TopicPartition partition : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
      int count = admissible(partition, records, registry);
      noteBacklog(partition, records.get(records.size() - 1).offset(), count < records.size());
      if (count > 0) {
        admitted.put(partition, records.subList(0, count));
      }
      if (count < records.size()) {
        ConsumerRecord<byte[], byte[]> first = records.get(count);
        nextOffsets.put(partition, new OffsetAndMetadata(first.offset(), first.leaderEpoch(), ""));
        seek.accept(partition, first.offset());
      }
    }
    return new ConsumerRecords<>(admitted, nextOffsets);
  }

  private void noteBacklog(TopicPartition partition, long lastOffset, boolean mustWait) {
    if (mustWait && partition.topic().equals(topics.activity())) {
      backlogs.computeIfAbsent(partition, any -> new ActivityBacklog());
    }
    ActivityBacklog backlog = backlogs.get(partition);
    if (backlog != null) {
      backlog.polled(lastOffset, mustWait);
    }
  }

  /** The partitions of activity that have waited. The intake removes those that have caught up. */
  Map<TopicPartition, ActivityBacklog> backlogs() {
    return backlogs;
  }

  /** Counts the records before the first that must wait, and begins that wait. */
  private int admissible(
      TopicPartition partition,
      List<ConsumerRecord<byte[], byte[]>> records,
      SchemaRegistry registry) {
    CompletableFuture<Void> writable = codec.output().writable();
    if (partition.topic().equals(topics.events()) && !writable.isDone()) {
      // A book's event, such as an approval, may write orders at once.
      begin(partition, new PartitionWait(writable.copy(), Set.of(), -1));
      return 0;
    }
    int count = records.size();
    if (!codec.input().allowsWireFormat(partition.topic())) {
      return count;
    }
    PartitionWait last = waits.get(partition);
    Set<Integer> unknown = new LinkedHashSet<>();
    for (int i = 0; i < records.size(); i++) {
      byte[] value = records.get(i).value();
      if (!WireFormat.matches(value)) {
        continue;
      }
      int id = WireFormat.schemaId(value);
      if (!registry.has(id) && (last == null || !last.hasAnswered(id, records.get(i).offset()))) {
        unknown.add(id);
        count = Math.min(count, i);
      }
    }
    if (!unknown.isEmpty()) {
      long lastOffset = records.get(records.size() - 1).offset();
      begin(partition, new PartitionWait(registry.fetch(unknown), unknown, lastOffset));
    }
    return count;
  }

  private void begin(TopicPartition partition, PartitionWait wait) {
    end(partition);
    waits.put(partition, wait);
  }

  private void end(TopicPartition partition) {
    PartitionWait wait = waits.remove(partition);
    if (wait != null) {
      wait.answer().cancel(false);
    }
  }

  void close() {
    Set.copyOf(waits.keySet()).forEach(this::end);
  }
}
