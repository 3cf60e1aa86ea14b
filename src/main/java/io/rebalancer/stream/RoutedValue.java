package io.rebalancer.stream;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** A record's value with its destination topic, so that one sink node can write to every topic. */
@SuppressWarnings("ArrayRecordComponent") // Handed straight to the producer, and never compared.
record RoutedValue(String topic, byte @Nullable [] value) {
  static final Serde<RoutedValue> SERDE =
      Serdes.serdeFrom((topic, routed) -> routed.value(), RoutedValue::new);
}
