package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Forwards a processor's output records, as part of the open transaction. */
record RecordForwarder(
    ProcessorContext<String, RoutedValue> context, Topics topics, Statistics statistics) {

  /**
   * Timestamps the record with the clock. With the input's timestamp, a broker might refuse it or
   * soon delete it.
   */
  void send(String topic, @Nullable String key, byte @Nullable [] value) {
    send(topic, key, value, null);
  }

  /** Also names the user who caused the record, if there is one. */
  void send(String topic, @Nullable String key, byte @Nullable [] value, @Nullable String user) {
    sendWith(UserHeader.of(user), topic, key, value);
  }

  void sendWith(Headers headers, String topic, @Nullable String key, byte @Nullable [] value) {
    context.forward(
        new Record<>(key, new RoutedValue(topic, value), System.currentTimeMillis(), headers));
  }

  void reject(SourceRecord source, String error) {
    statistics.rejections.increment();
    send(topics.rejections(), source.key(), RejectionDocument.write(source, error));
  }
}
