package io.rebalancer.web.view;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Where and when a record was written, which tells the newer of two with one key. When partitions
 * are added, a key moves and its old record stays behind, so the last record read need not be the
 * newest.
 *
 * @param home whether the default partitioner gives the key this partition now
 * @param live false for a record that is read while looking back, in any order
 */
record RecordPosition(int partition, long offset, long timestamp, boolean home, boolean live) {

  static RecordPosition of(ConsumerRecord<byte[], byte[]> record, int partitions, boolean live) {
    return new RecordPosition(
        record.partition(),
        record.offset(),
        record.timestamp(),
        record.partition() == OutputLayout.partitionOf(ViewRecords.routingKey(record), partitions),
        live);
  }

  boolean replaces(@Nullable RecordPosition known) {
    if (known == null) {
      return true;
    }
    if (known.partition == partition) {
      // Offsets start again if a topic is created anew, and a live record is the newest even then.
      return live || offset > known.offset;
    }
    return timestamp > known.timestamp || (timestamp == known.timestamp && home);
  }
}
