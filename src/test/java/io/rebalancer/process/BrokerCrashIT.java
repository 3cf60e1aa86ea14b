package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rebalancer.stream.Ports;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The embedded broker, killed while transactions are open. */
class BrokerCrashIT {
  private static final TopicPartition PARTITION = new TopicPartition("ledger", 0);
  private static final int KILLS = Integer.getInteger("kills", 3);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final int port = Ports.free();
  private final String address = "127.0.0.1:" + port;
  private Program broker;

  @AfterEach
  void kill() {
    broker.kill();
  }

  @Test
  void shouldEndInItsPartitionEveryTransactionThatItAborts() throws Exception {
    start();
    try (Admin admin = admin()) {
      admin.createTopics(List.of(new NewTopic(PARTITION.topic(), 1, (short) 1))).all().get();
    }
    for (int kill = 0; kill < KILLS; kill++) {
      String id = "writer-" + kill;
      KafkaProducer<String, String> producer = producer(id);
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(PARTITION.topic(), "never committed")).get();
      broker.kill();
      producer.close(Duration.ZERO);
      start();

      try (Admin admin = admin()) {
        await()
            .atMost(Program.PATIENCE)
            .until(
                () -> admin.describeTransactions(List.of(id)).description(id).get().state(),
                state -> state == TransactionState.COMPLETE_ABORT);
        assertThat(openTransactions(admin)).isEmpty();
      }
    }
  }

  /** The first offset of each. */
  private static List<Long> openTransactions(Admin admin) throws Exception {
    List<Long> open = new ArrayList<>();
    admin
        .describeProducers(List.of(PARTITION))
        .partitionResult(PARTITION)
        .get()
        .activeProducers()
        .forEach(producer -> producer.currentTransactionStartOffset().ifPresent(open::add));
    return open;
  }

  private KafkaProducer<String, String> producer(String id) {
    return new KafkaProducer<>(
        Map.of(
            "bootstrap.servers", address, "transactional.id", id, "transaction.timeout.ms", 3_000),
        new StringSerializer(),
        new StringSerializer());
  }

  private Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", address));
  }

  private void start() {
    broker = Program.rebalancer(folder, Map.of(), "broker", "--broker-port", port);
    broker.awaitReady();
  }
}
