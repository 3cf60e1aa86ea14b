package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** The clients of Kafka Streams, with a lasting transactional id and a paced, watched poll. */
final class StreamClients implements KafkaClientSupplier {
  private static final String UUID = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

  private final String instanceId;
  private final Set<PacedConsumer> consumers = ConcurrentHashMap.newKeySet();

  StreamClients(String instanceId) {
    this.instanceId = instanceId;
  }

  /** Whether there are stream threads, and each has come back to its poll within this time. */
  boolean allPolledWithin(Duration time) {
    long oldest = System.nanoTime() - time.toNanos();
    return !consumers.isEmpty() && consumers.stream().allMatch(each -> each.lastPoll - oldest > 0);
  }

  long lag() {
    return consumers.stream().mapToLong(consumer -> consumer.lag).sum();
  }

  /** With stores in memory, Kafka Streams would put a new random id here at every start. */
  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    Map<String, Object> lasting = new HashMap<>(config);
    lasting.computeIfPresent(
        "transactional.id", (key, id) -> id.toString().replaceFirst(UUID, instanceId));
    return new KafkaProducer<>(lasting, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    PacedConsumer consumer = new PacedConsumer(config);
    consumers.add(consumer);
    return consumer;
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  private final class PacedConsumer extends KafkaConsumer<byte[], byte[]> {
    private static final long LAG_PERIOD_NANOS = 500_000_000;

    private volatile long lastPoll = System.nanoTime();
    private volatile long lag;
    private long lagMeasured = lastPoll;

    PacedConsumer(Map<String, Object> config) {
      super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      Pace pace = Pace.ofThisThread();
      ConsumerRecords<byte[], byte[]> records = super.poll(pace.patience(timeout));
      pace.polled(records.count());
      lastPoll = System.nanoTime();
      if (lastPoll - lagMeasured > LAG_PERIOD_NANOS) {
        lagMeasured = lastPoll;
        lag = assignment().stream().mapToLong(each -> currentLag(each).orElse(0)).sum();
      }
      return records;
    }

    @Override
    public void close() {
      consumers.remove(this);
      super.close();
    }

    @Override
    public void close(CloseOptions options) {
      consumers.remove(this);
      super.close(options);
    }
  }
}
