package io.rebalancer.stream;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A stream thread's producer. It adds an offset to every transaction, so that a zombie is fenced.
 *
 * <p>The broker checks that a thread is still in the consumer group only when a transaction carries
 * offsets. A book that has read nothing since its restore has none to commit, yet it publishes when
 * a cooldown ends. If its process was paused meanwhile, another instance may own the book by then.
 */
final class StreamProducer extends KafkaProducer<byte[], byte[]> {
  private final Supplier<Map<TopicPartition, OffsetAndMetadata>> unchangedOffset;
  private final CommitWatch commits;
  private final WireOutput output;

  /** The thread that uses this producer, which need not be the one that creates or closes it. */
  private volatile String thread = "";

  StreamProducer(
      Map<String, Object> config,
      Supplier<Map<TopicPartition, OffsetAndMetadata>> unchangedOffset,
      CommitWatch commits,
      WireOutput output) {
    super(config, new ByteArraySerializer(), new ByteArraySerializer());
    this.unchangedOffset = unchangedOffset;
    this.commits = commits;
    this.output = output;
  }

  @Override
  public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
    return super.send(output.encode(record), callback);
  }

  /**
   * Counts as an attempt to commit, since it blocks until the broker has ended the previous
   * transaction.
   */
  @Override
  public void initTransactions() {
    thread = Thread.currentThread().getName();
    boolean afterFailure = commits.hasPendingAttempt(thread);
    commits.begun(thread);
    try {
      super.initTransactions();
    } finally {
      commits.aborted(thread);
    }
    if (!afterFailure) {
      commits.committed(thread);
    }
  }

  @Override
  public void beginTransaction() {
    thread = Thread.currentThread().getName();
    commits.begun(thread);
    super.beginTransaction();
  }

  @Override
  public void sendOffsetsToTransaction(
      Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    super.sendOffsetsToTransaction(offsets.isEmpty() ? unchangedOffset.get() : offsets, group);
  }

  @Override
  public void commitTransaction() {
    super.commitTransaction();
    commits.committed(thread);
  }

  @Override
  public void abortTransaction() {
    commits.aborted(thread);
    super.abortTransaction();
  }

  @Override
  public void close(Duration timeout) {
    commits.aborted(thread);
    super.close(timeout);
  }
}
