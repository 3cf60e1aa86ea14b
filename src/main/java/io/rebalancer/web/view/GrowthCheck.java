package io.rebalancer.web.view;

import io.rebalancer.store.GainsCodec;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds out whether partitions were added to a topic after it had records. Kafka does not say, but
 * such records come first in their partitions, and at least half of their keys now belong
 * elsewhere. So a sample of the first keys misses them with a chance of 1 in 2^32.
 */
final class GrowthCheck {
  private static final int KEYS = 32;

  /** A partition that repeats a few keys for this long is not read on, and may hide strays. */
  private static final int MAX_RECORDS = 2000;

  private final int partitions;
  private final Map<Integer, Set<ByteBuffer>> keys = new HashMap<>();
  private final Map<Integer, Integer> records = new HashMap<>();
  private boolean suspect;

  private GrowthCheck(int partitions) {
    this.partitions = partitions;
  }

  /** Whether a record may be in another partition of the topic than its key would get now. */
  static boolean mayHaveStrays(PastRecords past, List<TopicPartition> wholeTopic) {
    GrowthCheck check = new GrowthCheck(wholeTopic.size());
    past.read(past.starts(wholeTopic), past.ends(wholeTopic), check::sample);
    return check.suspect;
  }

  private boolean sample(ConsumerRecord<byte[], byte[]> record) {
    // An account's tombstone goes to every partition. Gains have many keys for one investor.
    if (record.key() == null
        || record.value() == null
        || GainsCodec.isKey(ViewRecords.key(record))) {
      return true;
    }
    int partition = record.partition();
    suspect |=
        OutputLayout.partitionOf(record.key(), partitions) != partition
            || records.merge(partition, 1, Integer::sum) > MAX_RECORDS;
    Set<ByteBuffer> seen = keys.computeIfAbsent(partition, any -> new HashSet<>());
    seen.add(ByteBuffer.wrap(record.key()));
    return !suspect && seen.size() < KEYS;
  }
}
