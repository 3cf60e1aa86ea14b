package io.rebalancer.record;

import static io.rebalancer.stream.TopicAdmin.result;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.record.FeedStore.TopicValue;
import io.rebalancer.stream.KafkaClients;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads the committed records of the record topic. It joins no group, so it needs no such right.
 */
final class RecordTopic implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 3_000;
  private static final Duration POLL = Duration.ofMillis(200);

  private final TopicPartition partition;
  private final Admin admin;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private long consumerAt = -1;

  /**
   * What the topic holds.
   *
   * @param end the offset up to which all transactions have ended
   */
  record TopicExtent(String id, long start, long end) {}

  /**
   * Consecutive records. There may be none, since the end of a transaction takes an offset too.
   *
   * @param firstWrittenAt in epoch milliseconds
   */
  record TopicBatch(List<TopicValue> values, long nextOffset, long firstWrittenAt) {}

  RecordTopic(KafkaClients clients, String name) {
    partition = new TopicPartition(name, 0);
    Map<String, Object> properties = clients.consumer();
    properties.remove("group.id");
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "none");
    properties.put("max.poll.records", 1_000);
    consumer = new KafkaConsumer<>(properties);
    consumer.assign(List.of(partition));
    admin = clients.admin();
  }

  String name() {
    return partition.topic();
  }

  TopicExtent extent() {
    var described =
        admin.describeTopics(
            List.of(name()), new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS));
    String id = requireNonNull(result(described.allTopicNames()).get(name())).topicId().toString();
    return new TopicExtent(id, offset(OffsetSpec.earliest()), offset(OffsetSpec.latest()));
  }

  /**
   * The offset after all that is written, committed or not: the committed end stops at the first
   * open transaction, and another book may have committed since. Any thread may call it.
   */
  long writtenEnd() {
    return offset(OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
  }

  private long offset(OffsetSpec which) {
    return offset(which, IsolationLevel.READ_COMMITTED);
  }

  private long offset(OffsetSpec which, IsolationLevel isolation) {
    var options = new ListOffsetsOptions(isolation).timeoutMs(TIMEOUT_MILLIS);
    return result(admin.listOffsets(Map.of(partition, which), options).partitionResult(partition))
        .offset();
  }

  /**
   * Waits briefly for the records from an offset on, and returns null if there are none.
   *
   * @throws org.apache.kafka.clients.consumer.OffsetOutOfRangeException if the topic lacks it
   */
  @Nullable TopicBatch read(long from) {
    if (from != consumerAt) {
      consumer.seek(partition, from);
    }
    consumerAt = -1;
    List<TopicValue> values = new ArrayList<>();
    long firstWrittenAt = System.currentTimeMillis();
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      values.add(new TopicValue(record.offset(), requireNonNullElse(record.value(), new byte[0])));
      firstWrittenAt = Math.min(firstWrittenAt, record.timestamp());
    }
    consumerAt = consumer.position(partition, Duration.ofMillis(TIMEOUT_MILLIS));
    return consumerAt == from ? null : new TopicBatch(values, consumerAt, firstWrittenAt);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
