package io.rebalancer.record;

import io.rebalancer.record.FeedStore.TopicValue;
import io.rebalancer.store.Sha256;
import java.nio.ByteBuffer;

/** Tells a value of the topic from another that has taken its offset after a truncation. */
record ValueMark(long offset, long hash) {
  static ValueMark of(TopicValue value) {
    return new ValueMark(value.offset(), ByteBuffer.wrap(Sha256.of(value.bytes())).getLong());
  }
}
