package io.rebalancer.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.testing.Shared;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Five years of Hong Kong prices through the embedded broker, with kcat as the other client. */
class RealInputIT {
  @TempDir Path folder;

  @Test
  void shouldMatchColdSolvesWhenRealPricesAreFed() throws Exception {
    Path market = Shared.path("suites/markets/hk83.json");
    Path prices = Shared.path("data/prices/hk83-daily.csv");
    String kcat = Shared.program("kcat").toString();
    List<ObjectNode> subscriptions = subscriptions();
    Path lines =
        Files.write(
            folder.resolve("subscriptions"),
            subscriptions.stream().map(JsonNode::toString).toList());
    List<String> rows = Files.readAllLines(prices);
    String[] symbols = rows.get(0).split(",", -1);
    String[] lastRow = rows.get(rows.size() - 1).split(",", -1);
    Instant lastDay = Instant.parse(lastRow[0] + "T00:00:00Z");

    try (Program serve =
            Program.rebalancer(folder, Map.of(), "serve", "--port", 0, "--broker-port", 0)
                .awaitReady();
        Client client = new Client(serve.broker())) {
      String broker = serve.broker();
      new Program(
              folder,
              Map.of(),
              List.of(
                  kcat,
                  "-b",
                  broker,
                  "-P",
                  "-t",
                  "rebalancer.subscriptions",
                  "-l",
                  lines.toString()))
          .result();
      new Program(
              folder,
              Map.of(),
              List.of(kcat, "-b", broker, "-P", "-t", "rebalancer.markets", market.toString()))
          .result();
      Program.rebalancer(
              folder, Map.of(), "feed", prices, "--bootstrap-servers", broker, "--rate", 50)
          .result();

      ObjectNode problem = Client.JSON.createObjectNode();
      problem.set("market", Client.JSON.readTree(market.toFile()));
      ObjectNode lastPrices = problem.putObject("prices");
      for (int column = 1; column < symbols.length; column++) {
        lastPrices.put(symbols[column], Double.parseDouble(lastRow[column]));
      }
      for (ObjectNode subscription : subscriptions) {
        problem.set("subscription", subscription);
        JsonNode live = client.awaitAnswer(subscription.get("investorId").asText(), lastDay);
        assertAsGoodAsCold(live, ProblemJson.read(problem.toString().getBytes(UTF_8)));
      }
      client.assertSequencesHaveNoGapOrRepeat();
    }
  }

  private static List<ObjectNode> subscriptions() throws Exception {
    List<ObjectNode> found =
        Files.readAllLines(Shared.path("suites/core.jsonl")).stream()
            .map(line -> (ObjectNode) Client.parse(line).get("subscription"))
            .filter(subscription -> subscription.get("marketId").asText().equals("hk83"))
            .toList();
    found.forEach(subscription -> subscription.putObject("policy").put("publish", "ALWAYS"));
    assertThat(found).isNotEmpty();
    return found;
  }

  /** Each answer's bound must lie below the other's variance, which is to match within the gaps. */
  private static void assertAsGoodAsCold(JsonNode live, Problem problem) {
    double[] shares = new double[problem.size()];
    for (JsonNode position : live.get("positions")) {
      shares[problem.market().indexOf(position.get("symbol").asText())] =
          position.get("shares").asDouble();
    }
    Portfolio portfolio = Portfolio.of(problem, shares);
    assertThat(portfolio.violations()).isEmpty();
    assertThat(live.at("/solver/warmStarted").asBoolean()).isTrue();

    Allocation cold = new Solver().solve(problem, Effort.ofNodes(200_000));
    double noise = 1 + 1e-9;
    assertThat(cold.solver().lowerBound()).isLessThanOrEqualTo(portfolio.variance() * noise);
    assertThat(live.at("/solver/lowerBound").asDouble())
        .isPositive()
        .isLessThanOrEqualTo(cold.figures().variance() * noise);
  }
}
