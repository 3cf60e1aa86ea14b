package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Toy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Accounts split among services that read one feed, as the sizing guide advises. */
class SharedFeedIT {
  private static final double GAP_PERCENT = 0.01;

  @TempDir Path folder;

  @Test
  void shouldAnswerInBothServicesWhenTheyShareMarketsAndPrices() throws Exception {
    Object[] serve = {"serve", "--port", 0, "--broker-port", 0};
    try (Program first = Program.rebalancer(folder, Map.of(), serve).awaitReady();
        Client ann = new Client(first.broker())) {
      ann.send(ann.topics.markets(), null, Toy.MARKET);
      ann.send(ann.topics.prices(), null, Toy.snapshot(20, 1_000));
      ann.send(ann.topics.subscriptions(), null, Toy.subscription("ann"));
      ann.awaitAnswer("ann", Instant.ofEpochSecond(1));

      try (Program second = joinFeed(first.broker()).awaitReady();
          Client bob =
              new Client(
                  Settings.load(
                      Map.of(
                          "kafka.bootstrap.servers", first.broker(), "application-id", "east")))) {
        bob.send(bob.topics.subscriptions(), null, Toy.subscription("bob"));
        bob.awaitAnswer("bob", Instant.ofEpochSecond(1));

        ann.send(ann.topics.prices(), null, Toy.snapshot(21, 2_000));
        assertThat(provedVariance(bob, "bob", 2))
            .isPositive()
            .isCloseTo(provedVariance(ann, "ann", 2), withinPercentage(GAP_PERCENT));
        second.stop();
      }
    }
  }

  private static double provedVariance(Client client, String investorId, long second) {
    return client
        .await(
            investorId,
            each ->
                Client.answers(each, Instant.ofEpochSecond(second))
                    && each.path("status").asText().equals("OPTIMAL"))
        .get("variance")
        .asDouble();
  }

  private Program joinFeed(String broker) throws Exception {
    return Program.rebalancer(
        Files.createDirectory(folder.resolve("east")),
        Map.of(
            "REBALANCER_APPLICATION_ID", "east",
            "REBALANCER_TOPICS_MARKETS", "rebalancer.markets",
            "REBALANCER_TOPICS_PRICES", "rebalancer.prices"),
        "serve",
        "--port",
        0,
        "--bootstrap-servers",
        broker);
  }
}
