package io.rebalancer.stream;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The records of the models topic, from its start, and each partition's in order. */
interface ModelSource extends AutoCloseable {
  /** The next record, or null if none is ready. It never blocks. */
  @Nullable ConsumerRecord<byte[], byte[]> next();

  /** Whether models must wait, because an instance that cannot read them may be running. */
  boolean isHeld();

  @Override
  void close();
}
