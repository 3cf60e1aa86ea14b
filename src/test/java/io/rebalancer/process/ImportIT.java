package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The documented example, from a broker's file through the embedded broker to the demo's trades.
 */
class ImportIT {
  private static final Path EXAMPLE = Path.of("docs/examples/positions.csv").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void shouldPublishTheAccountsThatAreWholeAndNoOther() throws Exception {
    Path doubtful =
        Files.writeString(
            folder.resolve("more.csv"),
            "Account,Symbol,Quantity\nshorted,ALDR,-100\nshorted,Cash,9\ncashless,ALDR,100\n");
    try (Program demo =
        Program.rebalancer(folder, Map.of(), "demo", "--port", 0, "--broker-port", 0)) {
      String api = "http://" + printed(demo, "Dashboard: +http://([\\d.:]+)/") + "/api/v1/";
      String broker = printed(demo, "kcat -C -b ([\\w.]+:\\d+)");

      try (Program run =
          Program.rebalancer(
              folder,
              Map.of(),
              "import",
              doubtful,
              EXAMPLE,
              "--market-id",
              "demo",
              "--model-id",
              "balanced",
              "--bootstrap-servers",
              broker)) {
        assertThat(run.exitCode()).as(run.log()).isEqualTo(2);
        assertThat(run.log())
            .contains("Published 3 accounts", "short position", "\"cashless\" is not published");
      }

      for (String investor : List.of("miller", "okafor", "tanaka")) {
        await()
            .atMost(Program.PATIENCE)
            .ignoreExceptions()
            .untilAsserted(
                () -> assertThat(get(api + "allocations/" + investor).path("trades")).isNotEmpty());
      }
      JsonNode miller = get(api + "subscriptions/miller");
      assertThat(miller.get("modelId").asText()).isEqualTo("balanced");
      assertThat(miller.get("cash").asDouble()).isEqualTo(18_500);
      assertThat(miller.findValuesAsText("acquired")).hasSize(7).contains("2021-03-15");
      assertThat(Http.status(api + "subscriptions/shorted")).isEqualTo(404);
      assertThat(Http.status(api + "subscriptions/cashless")).isEqualTo(404);
    }
  }

  private static JsonNode get(String url) throws Exception {
    return Client.parse(Http.get(url).body());
  }

  private static String printed(Program demo, String regex) {
    return await()
        .atMost(Program.PATIENCE)
        .until(() -> Pattern.compile(regex).matcher(demo.requireAlive().output()), Matcher::find)
        .group(1);
  }
}
