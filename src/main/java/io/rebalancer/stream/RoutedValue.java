package io.rebalancer.stream;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** A record's value with the topic that it is for, so that one sink serves every topic. */
@SuppressWarnings("ArrayRecordComponent") // Handed straight to the producer, and never compared.
record RoutedValue(String topic, byte @Nullable [] value) {
  static final Serde<RoutedValue> SERDE =
      Serdes.serdeFrom((topic, routed) -> routed.value(), RoutedValue::new);
}
