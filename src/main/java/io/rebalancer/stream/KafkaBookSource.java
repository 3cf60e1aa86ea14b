package io.rebalancer.stream;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads a stopped service's books from its changelog and its repartition topic. */
final class KafkaBookSource implements BookSource, AutoCloseable {
  private final TopicAdmin admin;
  private final Topics topics;
  private final Map<Integer, Long> firstUnread = new HashMap<>();
  private final PartitionReader changelog;
  private final PartitionReader events;

  KafkaBookSource(
      KafkaClients clients,
      TopicAdmin admin,
      Topics topics,
      GroupLock lock,
      DataLossHandler dataLoss) {
    this.admin = admin;
    this.topics = topics;
    Map<TopicPartition, Long> starts = admin.offsets(topics.events(), OffsetSpec.earliest());
    Map<TopicPartition, OffsetAndMetadata> committed = lock.committed(starts.keySet());
    starts.forEach(
        (partition, start) -> {
          OffsetAndMetadata next = committed.get(partition);
          if (next != null && next.offset() < start) {
            dataLoss.onInputLoss(partition, next.offset(), start, true);
          }
          firstUnread.put(
              partition.partition(), next == null ? start : Math.max(start, next.offset()));
        });
    changelog = new PartitionReader(clients, admin, topics.changelog());
    events = new PartitionReader(clients, admin, topics.events());
  }

  @Override
  public int books() {
    return changelog.partitions();
  }

  @Override
  public void readState(int book, BiConsumer<String, byte @Nullable []> action) {
    changelog.read(book, record -> action.accept(PartitionReader.key(record), record.value()));
  }

  @Override
  public void readUnapplied(int book, Consumer<UnreadRecord> action) {
    events.read(
        book,
        firstUnread.getOrDefault(book, 0L),
        record ->
            action.accept(
                new UnreadRecord(
                    PartitionReader.key(record),
                    Envelope.decode(record.value()),
                    UserHeader.read(record.headers()))));
  }

  @Override
  public Map<String, Long> inputEnds() {
    Map<String, Long> ends = new HashMap<>();
    for (String topic : topics.inputs()) {
      admin
          .offsets(topic, OffsetSpec.latest())
          .forEach((each, end) -> ends.put(ReadPositions.key(topic, each.partition()), end));
    }
    return ends;
  }

  @Override
  public void close() {
    changelog.close();
    events.close();
  }
}
