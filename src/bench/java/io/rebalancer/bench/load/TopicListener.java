package io.rebalancer.bench.load;

import io.rebalancer.stream.KafkaClients;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Hands over the records of a topic that are committed from now on, on a thread of its own. */
final class TopicListener implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private final CompletableFuture<Void> reading;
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
            }
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
              consumer.poll(Duration.ofMillis(100)).forEach(handler);
            }
          }
        };
    reading = CompletableFuture.runAsync(read, work -> new Thread(work, "topic-listener").start());
  }

  /** Fails if the listener has failed, or if it takes so long that something must be wrong. */
  void await(BooleanSupplier done) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!done.getAsBoolean()) {
      reading.getNow(null);
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("The awaited records did not come in " + TIMEOUT);
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  /** Returns once all that is committed by now has been handed over. */
  @Override
  public void close() {
    closed = true;
    reading.join();
  }
}
