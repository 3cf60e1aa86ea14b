package io.rebalancer.stream;

import io.rebalancer.book.BookSettings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
final class Pipeline {
  private Pipeline() {}

  @SuppressWarnings("removal") // The partitioner's one abstract method is the deprecated one.
  static Topology build(
      Topics topics, TopicSetup.Layout layout, BookSettings settings, Statistics statistics) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(Topics.STORE), Serdes.String(), Serdes.ByteArray()));

    KStream<String, Outgoing> read =
        builder.stream(
                List.of(
                    topics.markets(), topics.subscriptions(), topics.prices(), topics.activity()),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withTimestampExtractor((record, previous) -> timestamp(record)))
            .process(() -> new Intake(topics, layout.limit(), statistics), Named.as("intake"));
    publish(read.filterNot((key, outgoing) -> outgoing.topic().equals(topics.events())));

    Repartitioned<String, Outgoing> toBooks =
        Repartitioned.with(Serdes.String(), Outgoing.SERDE)
            .withName(Topics.EVENTS)
            .withNumberOfPartitions(layout.books())
            .withStreamPartitioner(
                (topic, key, value, count) -> Optional.of(books(key, layout.books())));
    publish(
        read.filter((key, outgoing) -> outgoing.topic().equals(topics.events()))
            .repartition(toBooks)
            .process(
                () -> new BookProcessor(topics, layout.limit(), settings, statistics),
                Named.as("book"),
                Topics.STORE));
    return builder.build();
  }

  private static void publish(KStream<String, Outgoing> records) {
    records.to(
        (key, outgoing, context) -> outgoing.topic(),
        Produced.with(Serdes.String(), Outgoing.SERDE));
  }

  /** A producer may leave the timestamp out, which by default would stop the thread. */
  private static long timestamp(ConsumerRecord<?, ?> record) {
    return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
  }

  /** An investor's stored state is in the book that this names, so it must never change. */
  static Set<Integer> books(String key, int count) {
    if (key.equals(Intake.EVERY_BOOK)) {
      return IntStream.range(0, count).boxed().collect(Collectors.toSet());
    }
    return Set.of(Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % count);
  }
}
