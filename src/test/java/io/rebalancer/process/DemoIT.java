package io.rebalancer.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo from the jar, watched by a real Prometheus with the project's own configuration. */
class DemoIT {
  private static final Path DEPLOY = Path.of("deploy").toAbsolutePath();
  private static final List<String> TRADERS = List.of("starter", "heir");
  private static final List<String> HOLDERS = List.of("saver", "retiree", "pension", "tracker");

  @TempDir Path folder;

  private Program demo() {
    return Program.rebalancer(folder, Map.of(), "demo", "--port", 0, "--broker-port", 0);
  }

  @Test
  void shouldSettleStopCleanlyAndRunAgainWithEveryGrafanaQueryAnswered() throws Exception {
    try (Program first = demo()) {
      awaitSettled(first);
      // The order for the deposit is left open, and the saver cannot settle again until it ends.
      awaitMatch(first::output, "(saver) +#\\d+ +HOLD +Waiting for the orders");
      stop(first);
    }
    try (Program second = demo()) {
      String address = awaitMatch(second::output, "Dashboard: +http://([\\d.:]+)/");
      assertThat(Http.status("http://" + address + "/")).isEqualTo(200);
      // Last, since without Prometheus the rest of the test is skipped.
      try (Program prometheus = prometheus(address)) {
        awaitSettled(second);
        checkQueries(
            "http://" + awaitMatch(prometheus::log, "Listening on\" address=(127[\\d.:]+)"));
      }
      stop(second);
    }
  }

  private static void awaitSettled(Program demo) {
    for (String investor : TRADERS) {
      awaitMatch(
          demo::output,
          "(?s)(%1$s) +#\\d+ +\\w+ +(buy|sell) .*%1$s +#\\d+ +\\w+ +holds [1-9]"
              .formatted(investor));
    }
    for (String investor : HOLDERS) {
      awaitMatch(demo::output, "(" + investor + ") +#\\d+ +OPTIMAL +holds [1-9]");
    }
    awaitMatch(demo::output, "(doctor) +#\\d+ +\\w+ +(buy|sell) ");
    awaitMatch(demo::output, "(Trading pays): ");
    awaitMatch(demo::output, "(until you approve it)");
    awaitMatch(demo::output, "(optimist) +#\\d+ +INFEASIBLE .*targetReturn");
  }

  private static void stop(Program demo) throws InterruptedException {
    demo.terminate();
    assertThat(demo.result()).contains("kcat -C").endsWith("The demo has stopped.\n");
    assertThat(demo.log()).isEqualTo("Starting, which takes a few seconds.\n");
  }

  private static String awaitMatch(Supplier<String> text, String regex) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> assertThat(text.get()).containsPattern(regex));
    return Pattern.compile(regex).matcher(text.get()).results().findFirst().orElseThrow().group(1);
  }

  private Program prometheus(String target) throws IOException {
    String program = Shared.program("prometheus").toString();
    Files.copy(DEPLOY.resolve("prometheus/alerts.yml"), folder.resolve("alerts.yml"));
    Files.writeString(
        folder.resolve("prometheus.yml"),
        Files.readString(DEPLOY.resolve("prometheus/prometheus.yml"))
            .replace("10s", "1s")
            .replaceAll("targets: .*", "targets: ['" + target + "']"));
    return new Program(
        folder,
        Map.of(),
        List.of(
            program,
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=series",
            "--web.listen-address=127.0.0.1:0"));
  }

  private static void checkQueries(String prometheus) throws IOException {
    List<String> queries =
        new ArrayList<>(
            new ObjectMapper()
                .readTree(DEPLOY.resolve("grafana/dashboards/rebalancer.json").toFile())
                .findValuesAsText("expr"));
    assertThat(queries).hasSizeGreaterThan(10);
    // An alert is quiet while all is well, and also if its metric is misspelt.
    for (String alert :
        new YAMLMapper()
            .readTree(DEPLOY.resolve("prometheus/alerts.yml").toFile())
            .findValuesAsText("expr")) {
      Pattern.compile("(up|rebalancer_\\w+)(\\{.*?})?")
          .matcher(alert)
          .results()
          .map(MatchResult::group)
          .forEach(queries::add);
    }
    for (String query : queries) {
      String url =
          prometheus
              + "/api/v1/query?query="
              + URLEncoder.encode(query.replace("$__rate_interval", "5m"), UTF_8);
      await()
          .atMost(Program.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(
              () -> assertThat(values(url)).as(query).isNotEmpty().doesNotContain("NaN"));
    }
  }

  private static List<String> values(String url) throws IOException, InterruptedException {
    JsonNode answer = new ObjectMapper().readTree(Http.get(url).body());
    return answer.findValues("value").stream().map(sample -> sample.get(1).asText()).toList();
  }
}
