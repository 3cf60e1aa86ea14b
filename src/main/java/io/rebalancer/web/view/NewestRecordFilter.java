package io.rebalancer.web.view;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * Passes on a record only if it is the newest so far for its key, within one topic. When partitions
 * are added, a key moves and its old record stays behind, so the last record read need not be the
 * newest.
 */
final class NewestRecordFilter {
  private record NewestRecord(int partition, long timestamp) {}

  private final Map<String, NewestRecord> byKey = new HashMap<>();

  /** Returns false if a newer record of that key has been read. */
  boolean accept(String key, ConsumerRecord<byte[], byte[]> record, int partitions) {
    NewestRecord seen = byKey.get(key);
    boolean newest =
        seen == null
            || seen.partition() == record.partition()
            || record.timestamp() > seen.timestamp()
            || (record.timestamp() == seen.timestamp()
                && record.partition() == defaultPartition(record, partitions));
    if (newest) {
      byKey.put(key, new NewestRecord(record.partition(), record.timestamp()));
    }
    return newest;
  }

  /** The partition that Kafka's default partitioner gives the key now. */
  private static int defaultPartition(ConsumerRecord<byte[], byte[]> record, int partitions) {
    return Utils.toPositive(Utils.murmur2(record.key())) % partitions;
  }

  /** The timestamp of a key's newest record, or {@code Long.MIN_VALUE} if none has been read. */
  long timestamp(String key) {
    NewestRecord seen = byKey.get(key);
    return seen == null ? Long.MIN_VALUE : seen.timestamp();
  }

  void clear() {
    byKey.clear();
  }
}
