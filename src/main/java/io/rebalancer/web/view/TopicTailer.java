package io.rebalancer.web.view;

import static io.rebalancer.web.view.ViewRecords.key;
import static java.util.Objects.requireNonNull;

import io.rebalancer.stream.OrderStandingHeader;
import io.rebalancer.stream.Topics;
import io.rebalancer.stream.WireOutput;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads new records into the {@link ClusterView} as they arrive. Of the allocations and accounts it
 * reads only the partitions that the held and the watched books need.
 */
final class TopicTailer {
  private static final Logger LOG = LoggerFactory.getLogger(TopicTailer.class);
  private static final Duration TOPIC_WAIT = Duration.ofMillis(200);
  private static final long PARTITION_CHECK_NANOS = Duration.ofSeconds(1).toNanos();

  /**
   * More offsets than there are rejections to keep, since transaction markers take up offsets too.
   */
  private static final int REJECTION_OFFSETS = 4 * RecentRejections.KEPT;

  private final TailedPartitions tail;
  private final ViewLoader loader;
  private final Topics topics;
  private final ClusterView view;
  private final WireOutput output;
  private final Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> handlers;
  private final Set<TopicPartition> sharedPartitions = new HashSet<>();
  private final Set<Integer> submitted = new HashSet<>();
  private OutputLayout layout;
  private Set<Integer> held = Set.of();
  private Set<Integer> watched = Set.of();
  private boolean layoutChanged;
  private long partitionsChecked = System.nanoTime();

  TopicTailer(
      TailedPartitions tail,
      ViewLoader loader,
      Topics topics,
      ClusterView view,
      int books,
      WireOutput output) {
    this.tail = tail;
    this.loader = loader;
    this.topics = topics;
    this.view = view;
    this.output = output;
    layout = new OutputLayout(books, 1);
    handlers =
        Map.of(
            topics.allocations(),
            this::putAllocation,
            topics.accounts(),
            this::putAccount,
            topics.acceptedMarkets(),
            newest(view.markets()::putMarket),
            topics.quotes(),
            newest(view::putQuotes),
            topics.rejections(),
            r -> view.rejections().add(r.timestamp(), r.value(), topics.subscriptions()),
            topics.instances(),
            r -> view.addInstanceReport(key(r), r.value()));
  }

  /** Reads the existing records of the topics that every instance needs whole. */
  void catchUp(PastRecords past) throws InterruptedException {
    for (String topic : handlers.keySet()) {
      while (tail.discover(topic).isEmpty()) {
        Thread.sleep(TOPIC_WAIT.toMillis());
      }
      if (!isByInvestor(topic)) {
        sharedPartitions.addAll(tail.all(topic));
      }
    }
    OutputLayout aligned =
        OutputLayout.of(
            layout.books(), tail.count(topics.allocations()), tail.count(topics.accounts()));
    if (aligned.lanes() > 1
        && !GrowthCheck.mayHaveStrays(past, tail.all(topics.accounts()))
        && !GrowthCheck.mayHaveStrays(past, tail.all(topics.allocations()))) {
      layout = aligned;
    }
    Map<TopicPartition, Long> ends = tail.ends(sharedPartitions);
    ends.forEach((partition, end) -> tail.add(partition, firstOffset(partition.topic(), end)));
    while (!tail.hasReached(ends)) {
      applyNewRecords();
    }
    view.caughtUp();
  }

  private boolean isByInvestor(String topic) {
    return topic.equals(topics.allocations()) || topic.equals(topics.accounts());
  }

  private long firstOffset(String topic, long end) {
    if (topic.equals(topics.instances())) {
      return end;
    }
    return topic.equals(topics.rejections()) ? end - REJECTION_OFFSETS : 0;
  }

  void poll() {
    loader.requireRunning();
    try {
      discoverPartitions();
      followBooks();
    } catch (TimeoutException brokerDown) {
      LOG.debug("The view's partitions stay as they are until the broker answers.");
    }
    applyNewRecords();
  }

  private void discoverPartitions() {
    if (System.nanoTime() - partitionsChecked < PARTITION_CHECK_NANOS) {
      return;
    }
    partitionsChecked = System.nanoTime();
    for (String topic : handlers.keySet()) {
      for (TopicPartition added : tail.discover(topic)) {
        tail.add(added, 0);
        if (!isByInvestor(topic)) {
          sharedPartitions.add(added);
          continue;
        }
        if (layout.lanes() > 1) {
          // A book may already have written to a partition of another lane.
          submitted.clear();
          view.feed().reportGap();
        }
        layout = layout.inOneLane();
        layoutChanged = true;
      }
    }
  }

  /** Catches up with changes to the wanted and the watched books. */
  private void followBooks() {
    Set<Integer> wanted = view.books().wanted();
    AllocationFeed.Watch watch = view.feed().currentWatch();
    if (layoutChanged || !wanted.equals(held) || !watch.books().equals(watched)) {
      Set<TopicPartition> partitions = new HashSet<>(sharedPartitions);
      partitions.addAll(partitionsOf(wanted));
      partitions.addAll(partitionsOf(watch.books(), topics.allocations()));
      tail.keepOnly(partitions);
      view.books().keepOnly(wanted);
      held = wanted;
      watched = watch.books();
      layoutChanged = false;
      loadNewBooks();
      reportNextOffsets();
    }
    view.feed().begin(watch);
  }

  private void loadNewBooks() {
    submitted.retainAll(held);
    Map<Integer, Set<Integer>> byLane =
        held.stream()
            .filter(book -> !submitted.contains(book))
            .collect(Collectors.groupingBy(layout::laneOf, Collectors.toSet()));
    for (Set<Integer> books : byLane.values()) {
      Map<Integer, BookView> views = new HashMap<>();
      books.forEach(book -> views.put(book, requireNonNull(view.books().find(book))));
      Map<TopicPartition, Long> ends = tail.nextOffsets(partitionsOf(books));
      loader.submit(new LaneLoad(topics, layout.books(), views, ends, tail.counts(), output));
      submitted.addAll(books);
    }
  }

  private Set<TopicPartition> partitionsOf(Set<Integer> books) {
    Set<TopicPartition> partitions = new HashSet<>(partitionsOf(books, topics.allocations()));
    partitions.addAll(partitionsOf(books, topics.accounts()));
    return partitions;
  }

  private List<TopicPartition> partitionsOf(Set<Integer> books, String topic) {
    return layout.partitionsOf(books, topic, tail.count(topic));
  }

  private void applyNewRecords() {
    for (ConsumerRecord<byte[], byte[]> record : tail.poll()) {
      ViewRecords.apply(record, requireNonNull(handlers.get(record.topic())));
    }
    reportNextOffsets();
    view.setLag(tail.lag());
  }

  private void reportNextOffsets() {
    Map<Integer, Long> byPartition = new HashMap<>();
    tail.nextOffsets(tail.all(topics.allocations()))
        .forEach((partition, offset) -> byPartition.put(partition.partition(), offset));
    view.feed().setNextOffsets(byPartition);
  }

  private void putAllocation(ConsumerRecord<byte[], byte[]> record) {
    BookView book = view.books().find(OutputLayout.partitionOf(record.key(), layout.books()));
    String id = key(record);
    byte[] allocation = output.json(record);
    if (book == null
        || book.putAllocation(
            id, allocation, OrderStandingHeader.read(record.headers()), position(record))) {
      view.feed().publish(id, allocation);
    }
  }

  private void putAccount(ConsumerRecord<byte[], byte[]> record) {
    BookView book =
        view.books().find(OutputLayout.partitionOf(ViewRecords.routingKey(record), layout.books()));
    if (book != null) {
      book.putAccount(key(record), record.value(), position(record));
    }
  }

  /** Passes on a record only if it is the newest so far for its key. */
  private Consumer<ConsumerRecord<byte[], byte[]>> newest(BiConsumer<String, byte[]> put) {
    Map<String, RecordPosition> known = new HashMap<>();
    return record -> {
      RecordPosition position = position(record);
      if (position.replaces(known.get(key(record)))) {
        known.put(key(record), position);
        put.accept(key(record), record.value());
      }
    };
  }

  private RecordPosition position(ConsumerRecord<byte[], byte[]> record) {
    return RecordPosition.of(record, tail.count(record.topic()), true);
  }
}
