package io.rebalancer.bench.load;

import io.rebalancer.stream.KafkaClients;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Passes a handler each record of a topic that is committed from now on, on a thread of its own.
 */
final class TopicListener implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private final CompletableFuture<Void> reading;
  private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
  private volatile boolean closed;

  TopicListener(
      KafkaClients clients, String topic, Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(clients.consumer());
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    consumer.assign(partitions);
    consumer.endOffsets(partitions).forEach(consumer::seek);
    Runnable read =
        () -> {
          try (consumer) {
            while (!closed) {
              consumer.poll(Duration.ofMillis(100)).forEach(handler);
              partitions.forEach(each -> positions.put(each, consumer.position(each)));
            }
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
              consumer.poll(Duration.ofMillis(100)).forEach(handler);
            }
          }
        };
    reading = CompletableFuture.runAsync(read, work -> new Thread(work, "topic-listener").start());
  }

  /** Throws if the handler has failed. */
  void requireAlive() {
    reading.getNow(null);
  }

  /** The number of offsets that the handler has yet to pass, up to these. */
  long unread(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - positions.getOrDefault(end.getKey(), 0L)))
        .sum();
  }

  /** Waits for a condition. Fails if the handler has failed, or on a timeout. */
  void await(BooleanSupplier done) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!done.getAsBoolean()) {
      requireAlive();
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("The awaited records did not come in " + TIMEOUT);
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  /** Returns once the handler has had every record that is committed by now. */
  @Override
  public void close() {
    closed = true;
    reading.join();
  }
}
