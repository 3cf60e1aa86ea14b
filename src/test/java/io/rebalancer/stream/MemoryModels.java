package io.rebalancer.stream;

import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The models topic, as records that a test lines up. */
final class MemoryModels implements ModelSource {
  final Queue<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
  boolean held;

  @Override
  public ConsumerRecord<byte[], byte[]> next() {
    return records.poll();
  }

  @Override
  public boolean isHeld() {
    return held;
  }

  @Override
  public void close() {
    records.clear();
  }
}
