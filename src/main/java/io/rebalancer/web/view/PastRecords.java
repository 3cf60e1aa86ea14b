package io.rebalancer.web.view;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads ranges of records that are already in their topics, with a consumer of its own. */
final class PastRecords implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final KafkaConsumer<byte[], byte[]> consumer;

  PastRecords(Map<String, Object> config) {
    Map<String, Object> impatient = new HashMap<>(config);
    // A fetch that waits at the end of one range would hold up the next range.
    impatient.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5);
    consumer = new KafkaConsumer<>(impatient);
  }

  Map<TopicPartition, Long> starts(Collection<TopicPartition> partitions) {
    return consumer.beginningOffsets(partitions);
  }

  Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
    return consumer.endOffsets(partitions);
  }

  /**
   * Reads each partition from one offset up to another, which is left out.
   *
   * @param reader returns false to skip the rest of that record's partition
   */
  void read(
      Map<TopicPartition, Long> from,
      Map<TopicPartition, Long> to,
      Predicate<ConsumerRecord<byte[], byte[]>> reader) {
    Map<TopicPartition, Long> ends = new HashMap<>(to);
    ends.entrySet()
        .removeIf(end -> from.getOrDefault(end.getKey(), Long.MAX_VALUE) >= end.getValue());
    consumer.assign(ends.keySet());
    ends.keySet().forEach(partition -> consumer.seek(partition, from.getOrDefault(partition, 0L)));
    while (!ends.isEmpty()) {
      ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
      for (TopicPartition partition : records.partitions()) {
        long end = ends.getOrDefault(partition, 0L);
        for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
          if (record.offset() >= end || !reader.test(record)) {
            ends.remove(partition);
            break;
          }
        }
      }
      if (records.isEmpty()) {
        // A topic that has been created anew would never reach the old end.
        ends(ends.keySet()).forEach((partition, end) -> ends.merge(partition, end, Math::min));
      }
      ends.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
      consumer.assign(ends.keySet());
    }
  }

  @Override
  public void close() {
    // Closing fails, noisily, on a thread that is marked as interrupted.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
