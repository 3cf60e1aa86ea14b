package io.rebalancer.stream;

import io.rebalancer.store.StoreMetadataCodec;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks at startup whether state or unread input was lost while the service was down. */
final class DataLossCheck {
  private static final Logger LOG = LoggerFactory.getLogger(DataLossCheck.class);

  private final Admin admin;
  private final KafkaClients clients;
  private final Topics topics;
  private final DataLossHandler dataLoss;

  DataLossCheck(Admin admin, KafkaClients clients, Topics topics, DataLossHandler dataLoss) {
    this.admin = admin;
    this.clients = clients;
    this.topics = topics;
    this.dataLoss = dataLoss;
  }

  /** Returns whether the service has run before. */
  boolean run(Set<String> existing) throws InterruptedException {
    if (existing.contains(topics.staging())) {
      throw new ServiceException(
          "A change of the number of books has not finished: run the repartition command again."
              + " Do not delete the topic "
              + topics.staging()
              + ", which may hold the only copy of the accounts.");
    }
    try {
      return check(existing);
    } catch (ExecutionException | KafkaException e) {
      throw new ServiceException("Cannot check the service's topics and group", e);
    }
  }

  /**
   * Other instances may be running, so the order of reads matters. Log start offsets are read
   * before committed offsets, for example: in the other order, a purge in between would look like a
   * loss.
   */
  private boolean check(Set<String> existing) throws InterruptedException, ExecutionException {
    if (Stream.of(topics.events(), topics.accounts(), topics.acceptedMarkets())
        .noneMatch(existing::contains)) {
      return false;
    }
    List<String> inputs = topics.inputs().stream().filter(existing::contains).toList();
    Map<TopicPartition, Long> starts = offsets(inputs, OffsetSpec.earliest());
    Map<TopicPartition, Long> committedOffsets = committedOffsets();
    boolean hasRunBefore =
        committedOffsets.entrySet().stream()
                .anyMatch(
                    each -> each.getKey().topic().equals(topics.events()) && each.getValue() > 0)
            || hasRecords(topics.accounts())
            || hasRecords(topics.acceptedMarkets());
    if (!hasRunBefore) {
      return false;
    }
    if (!hasRecords(topics.changelog()) || isPurged(topics.changelog())) {
      dataLoss.onStateLoss(topics.changelog(), "is missing or empty");
    } else if (offsets(List.of(topics.events()), OffsetSpec.earliest()).isEmpty()) {
      dataLoss.onStateLoss(topics.events(), "is missing");
    } else {
      Map<TopicPartition, Long> unknown = new HashMap<>(starts);
      unknown.keySet().removeAll(committedOffsets.keySet());
      checkWithoutOffsets(unknown);
      if (committedOffsets.isEmpty()) {
        LOG.warn(
            "The group's offsets are gone, so the inputs are read again. What has counted is skipped.");
      }
    }
    committedOffsets.forEach(
        (partition, offset) -> {
          // A loss that is not fatal is reported later, by the stream thread that runs into it.
          if (offset < starts.getOrDefault(partition, 0L) && dataLoss.isFatal(partition.topic())) {
            dataLoss.onInputLoss(partition, offset, starts.getOrDefault(partition, 0L), true);
          }
        });
    return true;
  }

  /** Warns of each topic that had to be created again, for a service that has run before. */
  void reportRecreatedTopics(Set<String> existing) {
    Stream.concat(
            topics.inputs().stream(),
            Stream.of(topics.allocations(), topics.accounts(), topics.acceptedMarkets()))
        .filter(topic -> !existing.contains(topic))
        .forEach(
            topic ->
                LOG.warn(
                    "The topic {} was missing and has been made anew, without what it held.",
                    topic));
  }

  /**
   * Checks input partitions that have no committed offset, against the read positions in the
   * changelog.
   */
  private void checkWithoutOffsets(Map<TopicPartition, Long> starts)
      throws InterruptedException, ExecutionException {
    Map<String, Long> read =
        starts.values().stream().anyMatch(start -> start > 0) ? storedReadPositions() : Map.of();
    starts.forEach(
        (partition, start) -> {
          Long last = read.get(ReadPositions.key(partition.topic(), partition.partition()));
          long next = last == null ? 0 : last + 1;
          // The offset after the last record read may be only a transaction marker.
          if (last != null && start > next + 1) {
            dataLoss.onInputLoss(partition, next, start, false);
          } else if (start > next) {
            dataLoss.report(
                partition,
                next,
                "The group has no offset for %s, partition %d, which starts at %d. Records before that may never have been read."
                    .formatted(partition.topic(), partition.partition(), start));
          }
        });
  }

  /** The highest input offset that any book has read, by {@link ReadPositions#key}. */
  private Map<String, Long> storedReadPositions() throws InterruptedException, ExecutionException {
    Map<String, Long> read = new HashMap<>();
    Set<TopicPartition> partitions =
        offsets(List.of(topics.changelog()), OffsetSpec.earliest()).keySet();
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(clients.consumer())) {
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
          String key = new String(record.key(), StandardCharsets.UTF_8);
          if (key.startsWith(ReadPositions.PREFIX) && record.value() != null) {
            read.merge(key, StoreMetadataCodec.decodePosition(record.value()).offset(), Math::max);
          }
        }
      }
    }
    return read;
  }

  private Map<TopicPartition, Long> committedOffsets()
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listConsumerGroupOffsets(topics.applicationId())
        .partitionsToOffsetAndMetadata()
        .get()
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                offsets.put(partition, offset.offset());
              }
            });
    return offsets;
  }

  private boolean hasRecords(String topic) throws InterruptedException, ExecutionException {
    return offsets(List.of(topic), OffsetSpec.latest()).values().stream().anyMatch(end -> end > 0);
  }

  /** Whether all the records of some partition have been deleted. */
  private boolean isPurged(String topic) throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> ends = offsets(List.of(topic), OffsetSpec.latest());
    return offsets(List.of(topic), OffsetSpec.earliest()).entrySet().stream()
        .anyMatch(
            start -> start.getValue() > 0 && start.getValue().equals(ends.get(start.getKey())));
  }

  /** The offset of each partition of these topics. Topics that do not exist are left out. */
  private Map<TopicPartition, Long> offsets(Collection<String> names, OffsetSpec which)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    for (var topic : admin.describeTopics(names).topicNameValues().entrySet()) {
      try {
        topic
            .getValue()
            .get()
            .partitions()
            .forEach(
                info -> asked.put(new TopicPartition(topic.getKey(), info.partition()), which));
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    Map<TopicPartition, Long> offsets = new HashMap<>();
    if (!asked.isEmpty()) {
      admin
          .listOffsets(asked)
          .all()
          .get()
          .forEach((partition, info) -> offsets.put(partition, info.offset()));
    }
    return offsets;
  }
}
