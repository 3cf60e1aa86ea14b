package io.rebalancer.stream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes the records of the repartition command. Creating a writer aborts the open transaction of
 * any earlier one, and fences it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A commit fails if a send did.
final class TransactionalWriter implements AutoCloseable {
  private static final int BUFFER_BYTES = 8 << 20;

  /** An estimate of the heap that a buffered record takes, beyond its value. */
  private static final int RECORD_OVERHEAD_BYTES = 200;

  private static final int TRANSACTION_TIMEOUT_MILLIS = 600_000;

  private final Producer<byte[], byte[]> producer;
  private final List<ProducerRecord<byte[], byte[]>> buffer = new ArrayList<>();
  private long bufferedBytes;

  TransactionalWriter(KafkaClients clients, Topics topics) {
    Map<String, Object> properties = clients.producer();
    properties.put("transactional.id", topics.applicationId() + "-repartition");
    properties.putIfAbsent("transaction.timeout.ms", TRANSACTION_TIMEOUT_MILLIS);
    properties.putIfAbsent("batch.size", 128 << 10);
    properties.putIfAbsent("buffer.memory", 2L * Math.max(clients.maxRecordBytes(), 16 << 20));
    producer = new KafkaProducer<>(properties);
    try {
      producer.initTransactions();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Adds a record to the buffer, so that no transaction is open while the caller reads. */
  void add(ProducerRecord<byte[], byte[]> record) {
    buffer.add(record);
    bufferedBytes += RECORD_OVERHEAD_BYTES + (record.value() == null ? 0 : record.value().length);
    if (bufferedBytes > BUFFER_BYTES) {
      commit();
    }
  }

  /** Commits the buffered records. */
  void commit() {
    commit(unused -> {});
  }

  /** Commits the buffered records together with all that the work sends, however much that is. */
  void commit(Consumer<Producer<byte[], byte[]>> work) {
    producer.beginTransaction();
    buffer.forEach(producer::send);
    work.accept(producer);
    producer.commitTransaction();
    buffer.clear();
    bufferedBytes = 0;
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
