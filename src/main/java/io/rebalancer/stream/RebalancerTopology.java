package io.rebalancer.stream;

import io.rebalancer.book.BookSettings;
import io.rebalancer.store.GainsCodec;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;

/**
 * The topology.
 *
 * <pre>
 * markets, prices ─────────┐            ┌ to every partition ┐
 *                          ├─ intake ───┤                    ├─ events ── book ── allocations
 * subscriptions, activity ─┘     │      └ by investor ───────┘             ├───── views
 *                                └────────────── rejections ───────────────┘
 * </pre>
 */
final class RebalancerTopology {
  private RebalancerTopology() {}

  @SuppressWarnings("removal") // The partitioner's one abstract method is the deprecated one.
  static Topology build(
      Topics topics,
      TopicSetup.TopicLayout layout,
      BookSettings settings,
      Statistics statistics,
      DataLossHandler dataLoss,
      Supplier<ModelSource> models,
      WireCodec codec) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(Topics.STORE), Serdes.String(), Serdes.ByteArray()));

    KStream<String, RoutedValue> intake =
        builder.stream(
                topics.inputs(),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withTimestampExtractor((record, previous) -> timestamp(record)))
            .process(
                () -> new IntakeProcessor(topics, layout, statistics, codec.input()),
                Named.as("intake"));
    addSink(
        intake.filterNot((key, routed) -> routed.topic().equals(topics.events())), topics, layout);

    Repartitioned<String, RoutedValue> toBooks =
        Repartitioned.with(Serdes.String(), RoutedValue.SERDE)
            .withName(Topics.EVENTS)
            .withNumberOfPartitions(layout.books())
            .withStreamPartitioner(
                (topic, key, value, count) -> Optional.of(partitionsFor(key, layout.books())));
    addSink(
        intake
            .filter((key, routed) -> routed.topic().equals(topics.events()))
            .repartition(toBooks)
            .process(
                () ->
                    new BookProcessor(
                        topics, layout, settings, statistics, dataLoss, models, codec.output()),
                Named.as("book"),
                Topics.STORE),
        topics,
        layout);
    return builder.build();
  }

  /**
   * Sends each record to the topic that it names. A tombstone on a view topic goes to every
   * partition: if partitions have been added, the key's old value is in another partition, and
   * would count again once compaction has removed the tombstone. A page of gains goes to the
   * partition of its investor. The record's entries must keep their order, so they all go to
   * partition 0. What the {@link ModelRelay} sends goes to every book.
   */
  @SuppressWarnings("removal") // As above.
  private static void addSink(
      KStream<String, RoutedValue> records, Topics topics, TopicSetup.TopicLayout layout) {
    Set<String> views = Set.of(topics.accounts(), topics.acceptedMarkets(), topics.quotes());
    records.to(
        (key, routed, context) -> routed.topic(),
        Produced.with(Serdes.String(), RoutedValue.SERDE)
            .withStreamPartitioner(
                (topic, key, routed, count) -> {
                  if (layout.optional().record() && topic.equals(topics.record())) {
                    return Optional.of(Set.of(0));
                  }
                  if (topic.equals(topics.events())
                      || (routed.value() == null && views.contains(topic))) {
                    return Optional.of(allPartitions(count));
                  }
                  return topic.equals(topics.accounts()) && GainsCodec.isKey(key)
                      ? Optional.of(Set.of(bookOf(GainsCodec.investorOf(key), count)))
                      : Optional.empty();
                }));
  }

  private static Set<Integer> allPartitions(int partitions) {
    return IntStream.range(0, partitions).boxed().collect(Collectors.toSet());
  }

  /**
   * A producer may leave the timestamp out, and the default extractor would then stop the thread.
   */
  static long timestamp(ConsumerRecord<?, ?> record) {
    return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
  }

  /**
   * The partitions of the repartition topic that get this key. An investor's state is stored in
   * that partition's changelog, so the formula must never change.
   */
  static Set<Integer> partitionsFor(String key, int count) {
    if (key.equals(IntakeProcessor.EVERY_BOOK)) {
      return allPartitions(count);
    }
    return Set.of(bookOf(key, count));
  }

  static int bookOf(String investorId, int books) {
    return Utils.toPositive(Utils.murmur2(investorId.getBytes(StandardCharsets.UTF_8))) % books;
  }
}
