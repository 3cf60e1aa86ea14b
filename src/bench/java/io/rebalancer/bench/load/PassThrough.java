package io.rebalancer.bench.load;

import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.StreamsProperties;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** The baseline: a topology that copies one topic to another, with the service's own settings. */
final class PassThrough implements AutoCloseable {
  static final String IN = "copy.in";

  private static final String OUT = "copy.out";

  private final KafkaClients clients;
  private final KafkaStreams streams;
  private final TopicListener outputListener;
  private final AtomicLong copied = new AtomicLong();

  PassThrough(
      Settings serviceSettings, int partitions, Consumer<ConsumerRecord<byte[], byte[]>> listener)
      throws ExecutionException, InterruptedException {
    clients = new KafkaClients(serviceSettings);
    try (Admin admin = clients.admin()) {
      admin
          .createTopics(
              Stream.of(IN, OUT).map(name -> new NewTopic(name, partitions, (short) 1)).toList())
          .all()
          .get();
    }
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(IN, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .to(OUT, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    // A short poll is the baseline's best setting: it commits on time when the input pauses.
    var settings = serviceSettings.with("application-id", "copy").with("kafka.poll.ms", "5");
    streams = new KafkaStreams(builder.build(), StreamsProperties.of(settings, "copy"));
    streams.start();
    outputListener =
        new TopicListener(clients, OUT, listener.andThen(record -> copied.incrementAndGet()));
    outputListener.await(() -> streams.state() == KafkaStreams.State.RUNNING);
  }

  void awaitCopies(long count) {
    outputListener.await(() -> copied.get() >= count);
  }

  /**
   * Times each round from the commit of its input transaction, so that producing the input is not
   * timed.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if a send did.
  long[] rounds(int rounds, int records, List<byte[]> values) {
    Map<String, Object> properties = clients.producer();
    properties.putAll(Map.of("transactional.id", "copy-source", "batch.size", 128 << 10));
    long[] millis = new long[rounds];
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties)) {
      producer.initTransactions();
      for (int round = 0; round < rounds; round++) {
        producer.beginTransaction();
        for (int i = 0; i < records; i++) {
          byte[] key = Integer.toString(i).getBytes(StandardCharsets.UTF_8);
          producer.send(new ProducerRecord<>(IN, key, values.get(i % values.size())));
        }
        producer.flush();
        long start = System.currentTimeMillis();
        producer.commitTransaction();
        awaitCopies((round + 1L) * records);
        millis[round] = System.currentTimeMillis() - start;
      }
    }
    return millis;
  }

  @Override
  public void close() {
    outputListener.close();
    streams.close(Duration.ofSeconds(10));
  }
}
