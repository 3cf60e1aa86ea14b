package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The topic that holds the new books while the old topics are replaced. Partition {@code n + 1} is
 * the changelog of new book {@code n}. Partition 0 has the records to send at the end, each with
 * its topic in a header, and a record for each finished {@link Step}.
 */
record StagingTopic(KafkaClients clients, TopicAdmin admin, String name) {
  private static final String DESTINATION = "topic";
  private static final String MAX_MESSAGE_BYTES = "max.message.bytes";

  /** These names are stored, so they never change. */
  enum Step {
    /** This topic has everything, so the old topics may be deleted. */
    STAGED,
    /** The new changelog has all the state. */
    RESTORED,
    /** The unread records and the outputs have been sent. */
    SENT
  }

  boolean exists() {
    return admin.find(name) != null;
  }

  /** It is as durable as the changelog, and loses nothing to retention. */
  void create(RepartitionPlan plan) {
    Map<String, String> config = new HashMap<>(plan.changelog().configs());
    config.putAll(
        Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1"));
    int largest = Math.max(largestRecord(plan.changelog()), largestRecord(plan.events()));
    config.put(MAX_MESSAGE_BYTES, Integer.toString(largest));
    admin.create(
        new NewTopic(name, plan.books() + 1, plan.changelog().replicationFactor()).configs(config));
  }

  private int largestRecord(NewTopic topic) {
    return Integer.parseInt(admin.config(topic.name()).get(MAX_MESSAGE_BYTES).value());
  }

  void delete() {
    admin.delete(name);
  }

  BookSink sink(TransactionalWriter writer) {
    return new BookSink() {
      @Override
      public void store(int book, String key, byte @Nullable [] value) {
        writer.add(new ProducerRecord<>(name, book + 1, key.getBytes(UTF_8), value));
      }

      @Override
      public void send(
          String topic, @Nullable String key, byte @Nullable [] value, @Nullable String user) {
        var record =
            new ProducerRecord<>(
                name, 0, key == null ? null : key.getBytes(UTF_8), value, UserHeader.of(user));
        record.headers().add(DESTINATION, topic.getBytes(UTF_8));
        writer.add(record);
      }
    };
  }

  /** The record that says that a step is finished, once it is committed. */
  ProducerRecord<byte[], byte[]> finished(Step step, RepartitionPlan plan) {
    return new ProducerRecord<>(name, 0, step.name().getBytes(UTF_8), plan.encode());
  }

  Map<Step, RepartitionPlan> finishedSteps() {
    Map<Step, RepartitionPlan> steps = new EnumMap<>(Step.class);
    readFirstPartition(
        record -> {
          if (record.headers().lastHeader(DESTINATION) == null) {
            RepartitionPlan plan = RepartitionPlan.decode(record.value());
            steps.put(Step.valueOf(PartitionReader.key(record)), plan);
          }
        });
    return steps;
  }

  /** Reads what {@link BookSink#store} was given, as records of the new changelog. */
  void readState(String changelog, Consumer<ProducerRecord<byte[], byte[]>> action) {
    try (PartitionReader reader = new PartitionReader(clients, admin, name)) {
      for (int partition = 1; partition < reader.partitions(); partition++) {
        int book = partition - 1;
        reader.read(
            partition,
            each -> action.accept(new ProducerRecord<>(changelog, book, each.key(), each.value())));
      }
    }
  }

  /** Reads what {@link BookSink#send} was given, as records with no partition. */
  void readOutgoing(Consumer<ProducerRecord<byte[], byte[]>> action) {
    readFirstPartition(
        record -> {
          Header destination = record.headers().lastHeader(DESTINATION);
          if (destination != null) {
            String topic = new String(destination.value(), UTF_8);
            Headers user = UserHeader.of(UserHeader.read(record.headers()));
            action.accept(new ProducerRecord<>(topic, null, record.key(), record.value(), user));
          }
        });
  }

  private void readFirstPartition(Consumer<ConsumerRecord<byte[], byte[]>> action) {
    try (PartitionReader reader = new PartitionReader(clients, admin, name)) {
      reader.read(0, action);
    }
  }
}
