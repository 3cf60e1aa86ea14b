package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.stream.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One consumer's reading of the topics into the view: what is there, and then what comes. */
final class Replay implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Replay.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration TOPIC_WAIT = Duration.ofMillis(200);

  /** Transaction markers take up offsets too. */
  private static final int REJECTION_OFFSETS = 4 * Rejections.KEPT;

  private static final int LEAST_LOOK_BACK = 1000;
  private static final int LOOK_BACK_GROWTH = 4;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Topics topics;
  private final View view;
  private final Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> handlers;
  private final List<TopicPartition> partitions = new ArrayList<>();

  Replay(KafkaConsumer<byte[], byte[]> consumer, Topics topics, View view) {
    this.consumer = consumer;
    this.topics = topics;
    this.view = view;
    handlers =
        Map.of(
            topics.allocations(), r -> view.putAllocation(key(r), r.value()),
            topics.accounts(), r -> view.putAccount(key(r), r.value()),
            topics.acceptedMarkets(), r -> view.markets().putMarket(key(r), r.value()),
            topics.quotes(), r -> view.markets().putQuotes(key(r), r.value()),
            topics.rejections(), r -> view.rejections().add(r.timestamp(), r.value()),
            topics.instances(), r -> view.load().add(key(r), r.value()));
  }

  void catchUp() throws InterruptedException {
    assign();
    consumer.seekToBeginning(partitions);
    lookBack(topics.instances(), 0);
    lookBack(topics.rejections(), REJECTION_OFFSETS);
    lookBack(topics.allocations(), 0);
    readToEnd();

    // The allocations topic holds all of the last hour, but only its tail is wanted: read that
    // from further and further back, until every investor has been seen.
    Set<String> expected = view.accountIds();
    long offsets =
        LEAST_LOOK_BACK + 2L * expected.size() / partitionsOf(topics.allocations()).size();
    boolean whole;
    do {
      view.investors().clear();
      whole = lookBack(topics.allocations(), offsets);
      readToEnd();
      offsets *= LOOK_BACK_GROWTH;
    } while (!whole && !expected.stream().allMatch(view::isAnsweredOrGone));
    view.caughtUp();
  }

  private void assign() throws InterruptedException {
    for (String topic : handlers.keySet()) {
      while (consumer.partitionsFor(topic).isEmpty()) {
        Thread.sleep(TOPIC_WAIT.toMillis());
      }
      consumer
          .partitionsFor(topic)
          .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
    }
    consumer.assign(partitions);
  }

  /**
   * Moves to so many offsets before each partition's end, and tells whether that is all of them.
   */
  private boolean lookBack(String topic, long offsets) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitionsOf(topic));
    boolean whole = true;
    for (Map.Entry<TopicPartition, Long> start :
        consumer.beginningOffsets(ends.keySet()).entrySet()) {
      long from = Math.max(start.getValue(), ends.getOrDefault(start.getKey(), 0L) - offsets);
      consumer.seek(start.getKey(), from);
      whole &= from == start.getValue();
    }
    return whole;
  }

  private void readToEnd() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      poll();
    }
  }

  void poll() {
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      try {
        Objects.requireNonNull(handlers.get(record.topic())).accept(record);
      } catch (RuntimeException e) {
        LOG.warn(
            "Skipped an unreadable record of {}, partition {}, offset {}",
            record.topic(),
            record.partition(),
            record.offset());
      }
    }
    view.setLag(partitions.stream().mapToLong(this::lag).sum());
  }

  private long lag(TopicPartition partition) {
    return consumer.currentLag(partition).orElse(0);
  }

  private List<TopicPartition> partitionsOf(String topic) {
    return partitions.stream().filter(partition -> partition.topic().equals(topic)).toList();
  }

  private static String key(ConsumerRecord<byte[], byte[]> record) {
    return new String(record.key(), UTF_8);
  }

  @Override
  public void close() {
    // Closing fails, noisily, on a thread that is marked as interrupted.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
