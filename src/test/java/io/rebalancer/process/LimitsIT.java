package io.rebalancer.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.testing.Toy;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The largest inputs, and larger ones, through a service and its broker in one small heap. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LimitsIT {
  private static Program serve;
  private static Client client;

  @BeforeAll
  static void start(@TempDir Path folder) {
    serve =
        Program.rebalancer(
            folder, Map.of("REBALANCER_THREADS", "2"), "serve", "--port", 0, "--broker-port", 0);
    client = new Client(serve.awaitReady().broker());
  }

  @AfterAll
  static void stop() {
    serve.close();
    client.close();
  }

  @Test
  void shouldAnswerAnEasyInvestorWhenAnotherHasAnEndlessProblemOverAThousandAssets()
      throws Exception {
    String market = market(1_000);
    assertThat(market.length()).isGreaterThan(15 << 20);
    client.send(client.topics.markets(), null, market);
    client.send(
        client.topics.prices(),
        null,
        "{\"prices\": {" + list(1_000, i -> "\"S" + i + "\": " + (20 + i % 97)) + "}}");
    client.send(
        client.topics.subscriptions(),
        null,
        """
        {"investorId": "endless", "marketId": "wide", "cash": 900000, "targetReturn": 0.06,
         "solver": {"relativeGap": 0, "timeLimitMs": 1e9}}
        """);
    client.flush();
    assertThat(
            client
                .await("endless", each -> !each.path("positions").isEmpty())
                .get("expectedReturn")
                .asDouble())
        .isGreaterThanOrEqualTo(0.06 - 1e-9);

    client.send(client.topics.markets(), null, Toy.MARKET);
    client.send(client.topics.prices(), null, Toy.snapshot(20, 1_000));
    for (int i = 0; i < 12; i++) {
      client.send(client.topics.subscriptions(), null, Toy.subscription("easy-" + i));
    }
    for (int i = 0; i < 12; i++) {
      client.await("easy-" + i, each -> each.path("status").asText().equals("OPTIMAL"));
    }
    client.send(client.topics.subscriptions(), "endless", null);
    client.await("endless", JsonNode::isNull);
  }

  @Test
  void shouldAnswerWhenAFactorModelHasFiveThousandAssets() {
    client.send(
        client.topics.markets(),
        null,
        """
        {"marketId": "broad", "assets": [%s],
         "factorModel": {"loadings": [%s], "factorCovariance": [[0.02]], "specificVariance": [%s]}}
        """
            .formatted(
                list(5_000, i -> "{\"symbol\": \"F" + i + "\", \"expectedReturn\": 0.0" + i + "}"),
                list(5_000, i -> "[0." + (5 + i % 5) + "]"),
                list(5_000, i -> "0.05")));
    client.send(
        client.topics.prices(),
        null,
        "{\"prices\": {" + list(5_000, i -> "\"F" + i + "\": " + (20 + i % 97)) + "}}");
    client.send(
        client.topics.subscriptions(),
        null,
        "{\"investorId\": \"bea\", \"marketId\": \"broad\", \"cash\": 1e7, \"targetReturn\": 0.05}");

    JsonNode answer = client.await("bea", each -> !each.path("positions").isEmpty());
    assertThat(answer.get("expectedReturn").asDouble()).isGreaterThanOrEqualTo(0.05 - 1e-9);
    client.send(client.topics.subscriptions(), "bea", null);
    client.await("bea", JsonNode::isNull);
  }

  @Test
  void shouldNameTheLimitWhenADocumentIsTooLarge() {
    String large = "{\"x\": \"" + "x".repeat(16 << 20) + "\"}";
    for (String topic : inputs()) {
      client.send(topic, "large " + topic, large);
      JsonNode rejection = client.awaitRejection("large " + topic);
      assertThat(rejection.get("error").asText()).contains("16 MiB");
      assertThat(rejection.get("value").asText()).isEqualTo(large.substring(0, 4096));
      assertThat(rejection.get("truncated").asBoolean()).isTrue();
    }
  }

  @Test
  void shouldNameTheLimitWhenADocumentIsTooDeep() {
    for (String topic : inputs()) {
      client.send(topic, "deep " + topic, "{\"x\": " + "[".repeat(1_000_000));
      assertThat(client.awaitRejection("deep " + topic).get("error").asText()).contains("32");
    }
  }

  @Test
  void shouldGoOnWhenADocumentHoldsMillionsOfTinyValues() {
    for (String topic : inputs()) {
      client.send(topic, "many " + topic, "{\"assets\": [" + "{},".repeat(5_000_000) + "{}]}");
      assertThat(client.awaitRejection("many " + topic).get("error").asText())
          .doesNotContain("memory");
    }
  }

  @Test
  void shouldNameTheLimitWhenAMarketHasTooManyAssets() {
    client.send(client.topics.markets(), "wider", market(1_001));
    assertThat(client.awaitRejection("wider").get("error").asText()).containsPattern("1,?000");
  }

  /** Last, since after it a price that overtakes its market is refused. */
  @Test
  @Order(Integer.MAX_VALUE)
  void shouldNameTheLimitWhenAFeedHasTooManySymbols() {
    String prices = list(190_000, i -> "\"unlisted-" + i + "\": 1");
    client.send(client.topics.prices(), "symbols", "{\"prices\": {" + prices + "}}");

    assertThat(client.awaitRejection("symbols").get("error").asText()).contains("50000");
  }

  private static String[] inputs() {
    return new String[] {
      client.topics.markets(),
      client.topics.subscriptions(),
      client.topics.prices(),
      client.topics.activity()
    };
  }

  /** The full matrix of a one-factor model, with digits that do not compress. */
  private static String market(int size) {
    double[] beta = new Random(3).doubles(size, 0.11, 0.3).toArray();
    IntFunction<String> row =
        i ->
            "["
                + list(
                    size,
                    j ->
                        Double.toString(
                            Math.rint((beta[i] * beta[j] + (i == j ? 0.05 : 0)) * 1e13) / 1e13))
                + "]";
    IntFunction<String> asset =
        i ->
            "{\"symbol\": \"S"
                + i
                + "\", \"lotSize\": 100, \"expectedReturn\": "
                + (0.03 + i % 89 / 1000.0)
                + "}";
    return "{\"marketId\": \"wide\", \"assets\": ["
        + list(size, asset)
        + "], \"covariance\": ["
        + list(size, row)
        + "]}";
  }

  private static String list(int size, IntFunction<String> item) {
    return IntStream.range(0, size).mapToObj(item).collect(joining(","));
  }
}
