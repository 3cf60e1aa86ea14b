package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Sends a processor's records, within the transaction that is open. */
record RecordForwarder(
    ProcessorContext<String, RoutedValue> context, Topics topics, Statistics statistics) {

  /** Stamped with the clock: a broker would refuse, or soon delete, what an input's date says. */
  void send(String topic, @Nullable String key, byte @Nullable [] value) {
    context.forward(new Record<>(key, new RoutedValue(topic, value), System.currentTimeMillis()));
  }

  void reject(SourceRecord source, String error) {
    statistics.rejections.increment();
    send(topics.rejections(), source.key(), RejectionDocument.write(source, error));
  }
}
