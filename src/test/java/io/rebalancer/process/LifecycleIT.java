package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.stream.Ports;
import io.rebalancer.testing.Toy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleIT {
  @TempDir Path folder;

  @Test
  void shouldAnswerWarmWithTheNextSequenceWhenStoppedOrKilledAndStartedAgain() throws Exception {
    int brokerPort = Ports.free();
    Map<String, String> jsonLogs = Map.of("REBALANCER_LOG_FORMAT", "json");
    Object[] serve = {"serve", "--port", 0, "--broker-port", brokerPort};
    try (Program first = Program.rebalancer(folder, jsonLogs, serve).awaitReady();
        Client client = new Client(first.broker())) {
      client.send(client.topics.prices(), null, Toy.snapshot(20, 1_000));
      client.send(client.topics.subscriptions(), null, Toy.subscription("ann"));
      client.send(client.topics.markets(), null, Toy.MARKET);
      long sequence = client.await("ann", LifecycleIT::isProved).get("sequence").asLong();
      assertThat(Http.status(first.url() + "/health")).isEqualTo(200);
      first.stop();
      assertThat(first.log().lines().map(line -> Client.parse(line).get("level").asText()))
          .as(first.log())
          .containsExactly("INFO", "INFO");

      // Closing a program kills it, so the third start follows a crash.
      for (int start = 2; start <= 3; start++) {
        try (Program again = Program.rebalancer(folder, Map.of(), serve)) {
          again.awaitReady();
          client.send(client.topics.prices(), null, Toy.snapshot(20 + start, start * 1_000L));
          Instant asOf = Instant.ofEpochSecond(start);
          JsonNode last = client.await("ann", each -> Client.answers(each, asOf) && isProved(each));
          JsonNode next =
              client.allocations("ann").stream()
                  .filter(each -> Client.answers(each, asOf))
                  .findFirst()
                  .orElseThrow();
          assertThat(next.get("sequence").asLong()).isEqualTo(sequence + 1);
          sequence = last.get("sequence").asLong();
          assertThat(next.at("/solver/warmStarted").asBoolean()).isTrue();
        }
      }
    }
  }

  /** A new JVM on a busy machine may run out of time, and publish the proof later. */
  private static boolean isProved(JsonNode allocation) {
    return allocation.path("status").asText().equals("OPTIMAL");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--port", "--broker-port"})
  void shouldSayOneSentenceWhenAPortIsInUse(String flag) throws Exception {
    String other = flag.equals("--port") ? "--broker-port" : "--port";
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Program serve =
            Program.rebalancer(folder, Map.of(), "serve", flag, taken.getLocalPort(), other, 0)) {
      assertThat(serve.exitCode()).isEqualTo(1);
      assertThat(serve.log()).hasLineCount(1).contains(taken.getLocalPort() + " is in use", flag);
    }
  }

  @Test
  void shouldSayOneSentenceWhenTheAccountsCannotBeKeptOnDisk() throws Exception {
    Files.createFile(Files.createDirectories(folder.resolve("data/instance-1")).resolve("state"));
    try (Program serve =
        Program.rebalancer(folder, Map.of(), "serve", "--port", 0, "--broker-port", 0)) {
      assertThat(serve.exitCode()).isEqualTo(1);
      assertThat(serve.log()).hasLineCount(1).contains("Cannot keep the accounts in");
    }
  }

  @Test
  void shouldSayOneSentenceWhenTheBrokerStaysOutOfReach() throws Exception {
    String nowhere = "127.0.0.1:" + Ports.free();
    Map<String, String> impatient = Map.of("REBALANCER_STARTUP_WAIT_SECONDS", "0");
    try (Program serve =
        Program.rebalancer(
            folder, impatient, "serve", "--port", 0, "--bootstrap-servers", nowhere)) {
      assertThat(serve.exitCode()).isEqualTo(1);
      assertThat(serve.log()).hasLineCount(1).contains("Cannot reach a Kafka broker at " + nowhere);
    }
  }
}
