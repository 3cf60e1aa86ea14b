package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** Supplies Kafka Streams with our consumer and producer, and reads its health from them. */
final class StreamClients implements KafkaClientSupplier {
  private static final String UUID = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

  private final String instanceId;
  private final Topics topics;
  private final DataLossHandler dataLoss;
  private final WireCodec codec;
  private final Set<StreamConsumer> consumers = ConcurrentHashMap.newKeySet();
  private final CommitWatch commits = new CommitWatch(System::nanoTime);

  StreamClients(String instanceId, Topics topics, DataLossHandler dataLoss, WireCodec codec) {
    this.instanceId = instanceId;
    this.topics = topics;
    this.dataLoss = dataLoss;
    this.codec = codec;
  }

  private List<StreamConsumer> consumers() {
    consumers.removeIf(StreamConsumer::isClosed);
    return List.copyOf(consumers);
  }

  /** Whether there are stream threads, and each has finished a poll within this time. */
  boolean allPolledWithin(Duration time) {
    long oldest = System.nanoTime() - time.toNanos();
    List<StreamConsumer> all = consumers();
    return !all.isEmpty() && all.stream().allMatch(each -> each.polledSince(oldest));
  }

  /** Whether some thread has been trying to commit for longer than this. */
  boolean commitsStalledFor(Duration time) {
    return commits.stalledFor(time);
  }

  boolean restoring() {
    return consumers().stream().anyMatch(StreamConsumer::restoring);
  }

  Set<Integer> assignedBooks() {
    return consumers().stream()
        .flatMap(consumer -> consumer.assigned().stream())
        .filter(partition -> partition.topic().equals(topics.events()))
        .map(TopicPartition::partition)
        .collect(Collectors.toUnmodifiableSet());
  }

  long lag() {
    return consumers().stream().mapToLong(StreamConsumer::lag).sum();
  }

  /**
   * Puts the instance id in {@code transactional.id}. Kafka Streams would use its process id there,
   * which is lost with the state folder.
   */
  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    Map<String, Object> withStableId = new HashMap<>(config);
    withStableId.computeIfPresent(
        "transactional.id", (key, id) -> id.toString().replaceFirst(UUID, instanceId));
    return new StreamProducer(
        withStableId, StreamConsumer::unchangedOffset, commits, codec.output());
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    StreamConsumer consumer = new StreamConsumer(config, topics, dataLoss, commits, codec);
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
}
