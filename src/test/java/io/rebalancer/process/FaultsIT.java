package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rebalancer.stream.Ports;
import io.rebalancer.testing.Toy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two instances and a broker, each a real process, that come, go, freeze and are killed while
 * prices and activity flow. {@code -Dkills=50} makes the round longer.
 */
class FaultsIT {
  private static final int KILLS = Integer.getInteger("kills", 4);

  private static final Duration COOLDOWN = Duration.ofSeconds(25);

  private enum Fault {
    INSTANCE_KILLED,
    INSTANCE_FROZEN,
    BROKER_KILLED,
    INSTANCE_KILLED_AND_STATE_DELETED
  }

  /** After a failure it is kept, with the log of every process. */
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final int brokerPort = Ports.free();
  private final Program[] instances = new Program[2];
  private Program broker;

  @AfterEach
  void killAll() {
    for (Program program : new Program[] {instances[0], instances[1], broker}) {
      if (program != null) {
        program.kill();
      }
    }
  }

  @Test
  void shouldKeepEveryAccountExactWhenProcessesJoinLeaveAndDie() throws Exception {
    startInstance(0);
    instances[0].awaitLog("Waiting up to");
    startBroker();
    instances[0].awaitReady();
    try (Client client = new Client(broker.broker());
        Traffic traffic = new Traffic(client)) {
      traffic.awaitEveryone();

      startInstance(1);
      instances[1].awaitReady();
      awaitBothSolving();
      assertEveryoneIsWarm(traffic);

      Random random = new Random(2);
      long longest = 0;
      for (int kill = 0; kill < KILLS; kill++) {
        Fault fault = Fault.values()[kill % Fault.values().length];
        Instant restarted = inflict(fault, random);
        assertEveryoneIsWarm(traffic);
        long millis = Duration.between(restarted, Instant.now()).toMillis();
        longest = Math.max(longest, millis);
        System.out.printf("%s: at work %d ms after the restart%n", fault, millis);
        awaitBothSolving();
      }

      instances[0].stop();
      assertEveryoneIsWarm(traffic);
      traffic.assertNothingLost(instances[1]);
      System.out.printf(
          "%d kills, %d activities: every account exact, at work again within %d ms%n",
          KILLS, traffic.activities(), longest);
    }
  }

  /** A twin is the sure way to be fenced, which a broker's crash brings about only now and then. */
  @Test
  void shouldGoOnWhenAnInstanceIsFenced() throws Exception {
    startBroker();
    startInstance(0);
    instances[0].awaitReady();
    try (Client client = new Client(broker.broker());
        Traffic traffic = new Traffic(client)) {
      traffic.awaitEveryone();
      Files.copy(
          folder.resolve("instance0/instance-1/id"),
          Files.createDirectories(folder.resolve("instance1/instance-1")).resolve("id"));
      startInstance(1);
      instances[0].awaitLog("A stream thread failed");
      instances[1].kill();

      assertEveryoneIsWarm(traffic);
      traffic.assertNothingLost(instances[0]);
    }
  }

  @Test
  void shouldPublishNothingWhenAnInstanceThawsAfterLosingItsBook() throws Exception {
    startBroker();
    startInstance(0);
    instances[0].awaitReady();
    try (Client client = new Client(broker.broker())) {
      client.send(client.topics.markets(), null, Toy.MARKET);
      client.send(client.topics.prices(), null, Toy.snapshot(20, 1_000));
      List<String> ids = IntStream.range(0, 8).mapToObj(i -> "investor-" + i).toList();
      for (String id : ids) {
        client.send(
            client.topics.subscriptions(),
            null,
            Toy.subscription(id)
                .replace(
                    "\"publish\"",
                    "\"cooldownSeconds\": " + COOLDOWN.toSeconds() + ", \"publish\""));
      }
      fillAndAwait(client, ids, "first");
      Instant cooled = Instant.now().plus(COOLDOWN);
      instances[0].stop();
      startInstance(0);
      instances[0].awaitReady().freeze();

      startInstance(1);
      instances[1].awaitReady();
      fillAndAwait(client, ids, "second");
      await().atMost(Program.PATIENCE).until(() -> Instant.now().isAfter(cooled));
      instances[0].thaw();
      instances[1].stop();
      fillAndAwait(client, ids, "third");

      client.assertSequencesHaveNoGapOrRepeat();
      ids.forEach(
          id ->
              assertThat(client.await(id, any -> true).at("/positions/0/shares").asInt())
                  .isEqualTo(30));
    }
  }

  private static void fillAndAwait(Client client, List<String> ids, String activityId) {
    ids.forEach(id -> client.send(client.topics.activity(), id, Toy.fill(id, activityId)));
    for (String id : ids) {
      client.await(
          id,
          each ->
              each.path("lastActivityId").asText().equals(activityId)
                  && each.path("status").asText().equals("HOLD"));
    }
  }

  /** Returns once the process is ready again, with the time at which it was started. */
  private Instant inflict(Fault fault, Random random) throws Exception {
    int victim = random.nextInt(2);
    if (fault == Fault.INSTANCE_FROZEN) {
      // From within the session's timeout of 6 s to past the transaction's of 10 s.
      Thread.sleep(random.nextInt(500));
      instances[victim].freeze();
      Thread.sleep(random.nextInt(3_000, 14_000));
      instances[victim].thaw();
      return Instant.now();
    }
    if (fault == Fault.BROKER_KILLED) {
      broker.kill();
      awaitStatus("/health/readiness", 503);
      assertThat(Http.status(instances[victim].url() + "/health")).isEqualTo(503);
      assertThat(Http.status(instances[victim].url() + "/health/liveness")).isEqualTo(200);
      // With the start, that is from within a transaction's timeout to past it.
      Thread.sleep(random.nextInt(5_000));
      Instant restarted = Instant.now();
      startBroker();
      awaitStatus("/health/readiness", 200);
      return restarted;
    }
    instances[victim].kill();
    if (fault == Fault.INSTANCE_KILLED_AND_STATE_DELETED) {
      PathUtils.deleteDirectory(folder.resolve("instance" + victim));
    }
    Instant restarted = Instant.now();
    startInstance(victim);
    instances[victim].awaitReady();
    return restarted;
  }

  private static void assertEveryoneIsWarm(Traffic traffic) {
    assertThat(traffic.awaitEveryone())
        .allMatch(allocation -> allocation.at("/solver/warmStarted").asBoolean());
  }

  private void awaitBothSolving() throws Exception {
    for (Program instance : instances) {
      double before = Http.metric(instance, "rebalancer_solves_total");
      await()
          .atMost(Program.PATIENCE)
          .until(() -> Http.metric(instance, "rebalancer_solves_total") > before);
    }
  }

  private void awaitStatus(String path, int status) {
    for (Program instance : instances) {
      await().atMost(Program.PATIENCE).until(() -> Http.status(instance.url() + path) == status);
    }
  }

  private void startBroker() {
    broker = Program.rebalancer(folder, Map.of(), "broker", "--broker-port", brokerPort);
    broker.awaitReady();
  }

  private void startInstance(int index) {
    Map<String, String> environment =
        Map.of(
            "REBALANCER_STANDBY_REPLICAS",
            "1",
            "REBALANCER_THREADS",
            "2",
            "REBALANCER_STARTUP_WAIT_SECONDS",
            "180");
    instances[index] =
        Program.rebalancer(
            folder,
            environment,
            "serve",
            "--bootstrap-servers",
            "127.0.0.1:" + brokerPort,
            "--port",
            0,
            "--data-dir",
            "instance" + index);
  }
}
