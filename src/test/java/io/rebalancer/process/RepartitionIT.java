package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Repartitioning;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes the number of books on an outside broker, while prices and fills keep arriving. */
class RepartitionIT {
  @TempDir Path folder;

  private Settings settings;

  @Test
  void shouldKeepAccountsAndSequencesThroughInterruptedRuns() throws Exception {
    Settings own = Settings.load(Map.of("broker.port", "0", "data-dir", folder + "/kafka"));
    try (EmbeddedBroker broker = new EmbeddedBroker(own)) {
      broker.start();
      settings = own.with("kafka.bootstrap.servers", broker.address());
      Map<String, String> firstStart =
          Map.of("REBALANCER_PARTITIONS", "4", "REBALANCER_KAFKA_TOPIC_SEGMENT_MS", "7654321");
      try (Program before = serve(firstStart).awaitReady();
          Client client = new Client(settings);
          Traffic traffic = new Traffic(client)) {
        traffic.awaitEveryone();
        assertRefusedWhileAnInstanceRuns();
        traffic.awaitEveryone();
        before.stop();

        interruptAfterEveryStep();
        try (Program killed = repartition(Map.of(), 3)) {
          killed.awaitLog("Deleted");
        }
        try (Program last = repartition(Map.of(), 3)) {
          assertThat(last.result()).isEqualToIgnoringNewLines("The service has 3 books.");
        }
        assertTopicsHaveThreeBooksAndTheirOldConfiguration();

        // It starts on the data folder that it had before, with the state of the old books.
        try (Program after = serve(Map.of("REBALANCER_PARTITIONS", "3")).awaitReady()) {
          traffic.awaitEveryone();
          traffic.assertNothingLost(after);
          assertThat(after.log()).doesNotContain("WARN", "ERROR");
        }
      }
    }
  }

  private void assertRefusedWhileAnInstanceRuns() throws Exception {
    // The command would first wait for the session of a killed instance to end.
    try (Program refused = repartition(Map.of("REBALANCER_KAFKA_SESSION_TIMEOUT_MS", "0"), 6)) {
      assertThat(refused.exitCode()).isEqualTo(1);
      assertThat(refused.log()).hasLineCount(1).contains("is running: stop it first");
    }
  }

  /** Each run takes over from the one before, and ends a step later. */
  private void interruptAfterEveryStep() throws Exception {
    Topics topics = settings.topics();
    interruptAfter("Created " + topics.staging());
    interruptAfter("Copied the state to " + topics.staging());
    interruptAfter("Deleted " + topics.events());
    interruptAfter("Deleted " + topics.changelog());
    interruptAfter("Created " + topics.changelog());
    try (Program refused = serve(Map.of("REBALANCER_ACCEPT_DATA_LOSS", "true"))) {
      assertThat(refused.exitCode()).isEqualTo(1);
      assertThat(refused.log()).hasLineCount(1).contains("run the repartition command again");
    }
    interruptAfter("Copied the state to " + topics.changelog());
    interruptAfter("Created " + topics.events());
    interruptAfter("Sent the unread records");
  }

  private void interruptAfter(String step) {
    assertThatThrownBy(
            () ->
                Repartitioning.run(
                    settings,
                    6,
                    done -> {
                      if (done.startsWith(step)) {
                        throw new CancellationException();
                      }
                    }))
        .as(step)
        .isInstanceOf(CancellationException.class);
  }

  private void assertTopicsHaveThreeBooksAndTheirOldConfiguration() throws Exception {
    Topics topics = settings.topics();
    try (Admin admin = new KafkaClients(settings).admin()) {
      assertThat(admin.listTopics().names().get()).doesNotContain(topics.staging());
      for (String topic : List.of(topics.changelog(), topics.events())) {
        var found = admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic);
        assertThat(found.partitions()).hasSize(3);
        var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        var config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        assertThat(config.get("segment.ms").value()).isEqualTo("7654321");
      }
    }
  }

  private Program serve(Map<String, String> environment) {
    return Program.rebalancer(
        folder, environment, "serve", "--port", 0, "--bootstrap-servers", broker());
  }

  private Program repartition(Map<String, String> environment, int books) {
    return Program.rebalancer(
        folder, environment, "repartition", "--partitions", books, "--bootstrap-servers", broker());
  }

  private String broker() {
    return settings.text("kafka.bootstrap.servers");
  }
}
