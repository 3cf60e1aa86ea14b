package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads the committed records of a topic that nobody writes to, a partition at a time. It waits for
 * the outcome of any transaction that a killed process has left open.
 */
final class PartitionReader implements AutoCloseable {
  private static final Duration STALL_LIMIT = Duration.ofMinutes(2);

  private final String topic;
  private final Map<TopicPartition, Long> starts;
  private final Map<TopicPartition, Long> ends;
  private final KafkaConsumer<byte[], byte[]> consumer;

  PartitionReader(KafkaClients clients, TopicAdmin admin, String topic) {
    this.topic = topic;
    starts = admin.offsets(topic, OffsetSpec.earliest());
    ends = admin.offsets(topic, OffsetSpec.latest());
    Map<String, Object> properties = clients.consumer();
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "none");
    // The fetch that follows a partition's last record delays the next partition by this long.
    properties.put("fetch.max.wait.ms", 10);
    consumer = new KafkaConsumer<>(properties);
  }

  int partitions() {
    return ends.size();
  }

  long start(int partition) {
    return requireNonNull(starts.get(new TopicPartition(topic, partition)));
  }

  void read(int partition, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    read(partition, start(partition), action);
  }

  void read(int number, long from, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    TopicPartition partition = new TopicPartition(topic, number);
    long end = requireNonNull(ends.get(partition));
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    Instant lastProgress = Instant.now();
    for (long position = from; position < end; position = consumer.position(partition)) {
      consumer.poll(Duration.ofMillis(50)).forEach(action);
      if (consumer.position(partition) > position) {
        lastProgress = Instant.now();
      } else if (Instant.now().isAfter(lastProgress.plus(STALL_LIMIT))) {
        throw new ServiceException(
            "Partition %d of %s cannot be read past offset %d: its broker is down, or a transaction hangs."
                .formatted(number, topic, position));
      }
    }
  }

  static String key(ConsumerRecord<byte[], byte[]> record) {
    return new String(record.key(), UTF_8);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
