package io.rebalancer.bench.load;

import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongBinaryOperator;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;

/** What the broker knows of a service's progress: its offsets, transactions and assignment. */
final class GroupProgress implements AutoCloseable {
  private final Admin admin;
  private final Topics topics;
  private final String group;
  private final Waiter waiter;

  GroupProgress(Settings settings, Waiter waiter) {
    admin = new KafkaClients(settings).admin();
    topics = settings.topics();
    group = settings.text("application-id");
    this.waiter = waiter;
  }

  /** Waits until all input is in the repartition topic, and returns that topic's end offsets. */
  Map<TopicPartition, Long> awaitIntake() {
    Map<TopicPartition, Long> inputs =
        ends(topics.markets(), topics.subscriptions(), topics.prices(), topics.activity());
    waiter.untilNone("input records to read", () -> sum(inputs, (end, read) -> end - read));
    // A commit marker that came after the end offsets would pass for a record.
    awaitOpenTransactions();
    return ends(topics.events());
  }

  /** Waits until every book has applied and committed the record that follows its end offset. */
  void awaitBooksPast(Map<TopicPartition, Long> ends) {
    waiter.untilNone("events to apply", () -> sum(ends, (end, read) -> end + 1 - read));
  }

  private long sum(Map<TopicPartition, Long> ends, LongBinaryOperator unread) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        get(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    long sum = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      OffsetAndMetadata read = committed.get(end.getKey());
      sum += Math.max(0, unread.applyAsLong(end.getValue(), read == null ? 0 : read.offset()));
    }
    return sum;
  }

  /** Waits for the end of the transactions that are open now. */
  void awaitOpenTransactions() {
    long start = System.currentTimeMillis();
    waiter.untilNone(
        "open transactions",
        () -> {
          ListTransactionsOptions older =
              new ListTransactionsOptions()
                  .filterStates(Set.of(TransactionState.ONGOING, TransactionState.PREPARE_COMMIT))
                  .filterOnDuration(System.currentTimeMillis() - start);
          return get(admin.listTransactions(older).all()).size();
        });
  }

  Map<TopicPartition, Long> ends(String... names) {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    get(admin.describeTopics(List.of(names)).allTopicNames())
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(
                        each ->
                            latest.put(
                                new TopicPartition(name, each.partition()), OffsetSpec.latest())));
    return get(admin.listOffsets(latest).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }

  /** The number of books of each instance that has any. It is empty during a rebalance. */
  List<Integer> booksByInstance() {
    ConsumerGroupDescription description =
        get(admin.describeConsumerGroups(List.of(group)).all()).values().iterator().next();
    if (description.groupState() != GroupState.STABLE) {
      return List.of();
    }
    Map<String, Integer> books = new HashMap<>();
    for (MemberDescription thread : description.members()) {
      String instance = thread.clientId().replaceFirst("-StreamThread.*", "");
      thread.assignment().topicPartitions().stream()
          .filter(partition -> partition.topic().equals(topics.events()))
          .forEach(book -> books.merge(instance, 1, Integer::sum));
    }
    return List.copyOf(books.values());
  }

  private static <T> T get(KafkaFuture<T> answer) {
    return answer.toCompletionStage().toCompletableFuture().join();
  }

  @Override
  public void close() {
    admin.close();
  }
}
