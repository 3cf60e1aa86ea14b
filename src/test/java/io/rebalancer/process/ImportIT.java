package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.testing.Shared;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a broker's file, through the embedded broker, to orders in one running demo. */
class ImportIT {
  @TempDir static Path folder;

  private static Program demo;
  private static int httpPort;
  private static int brokerPort;

  @BeforeAll
  static void startDemo() {
    demo = Program.rebalancer(folder, Map.of(), "demo", "--port", 0, "--broker-port", 0);
    httpPort = printedPort("Dashboard: +http://[\\d.]+:(\\d+)/");
    brokerPort = printedPort("kcat -C -b [\\w.]+:(\\d+)");
  }

  @AfterAll
  static void stopDemo() {
    demo.close();
  }

  @Test
  void shouldListOrdersWhenTheReadmesCommandsArePastedInOneGo(@TempDir Path project)
      throws Exception {
    Shared.program("curl");
    Shared.program("jq");
    String readme = Files.readString(Path.of("README.md"));
    String commands =
        PastedCommands.blocks(readme.substring(readme.indexOf("## From a broker's file")), "sh");

    PastedCommands terminal = new PastedCommands(project);
    String output = terminal.run(commands, httpPort, brokerPort);
    if (output.contains("REFUSED")) {
      // As the README says. The demo's prices jump now and then, and that is the only excuse.
      assertThat(output).containsPattern("has moved by more than|stale or suspect");
      output = terminal.run(commands.substring(commands.indexOf("curl")), httpPort, brokerPort);
    }

    assertThat(output).contains("\norderId,investorId,");
    for (String investor : List.of("miller", "okafor", "tanaka")) {
      assertThat(output).containsPattern("(?m)^\\w{20}," + investor + ",demo,.*,OPEN,");
    }
    JsonNode miller = get("subscriptions/miller");
    assertThat(miller.get("modelId").asText()).isEqualTo("balanced");
    assertThat(miller.get("cash").asDouble()).isEqualTo(18_500);
    assertThat(miller.findValuesAsText("acquired")).hasSize(7).contains("2021-03-15");
  }

  @Test
  void shouldPublishTheAccountsThatAreWholeAndNoOther() throws Exception {
    Path doubtful =
        Files.writeString(
            folder.resolve("doubtful.csv"),
            "Account,Symbol,Quantity\nshorted,ALDR,-100\nshorted,Cash,9\ncashless,ALDR,100\n");
    Path whole =
        Files.writeString(
            folder.resolve("whole.csv"),
            "Account,Symbol,Quantity\nwhole,ALDR,100\nwhole,Cash,200000\n");

    try (Program run =
        Program.rebalancer(
            folder,
            Map.of(),
            "import",
            doubtful,
            whole,
            "--market-id",
            "demo",
            "--model-id",
            "balanced",
            "--bootstrap-servers",
            "127.0.0.1:" + brokerPort)) {
      assertThat(run.exitCode()).as(run.log()).isEqualTo(2);
      assertThat(run.log())
          .contains("Published 1 account ", "short position", "\"cashless\" is not published");
    }

    await()
        .atMost(Program.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(get("allocations/whole").path("trades")).isNotEmpty());
    assertThat(Http.status(url("subscriptions/shorted"))).isEqualTo(404);
    assertThat(Http.status(url("subscriptions/cashless"))).isEqualTo(404);
  }

  private static String url(String route) {
    return "http://127.0.0.1:" + httpPort + "/api/v1/" + route;
  }

  private static JsonNode get(String route) throws Exception {
    return Client.parse(Http.get(url(route)).body());
  }

  private static int printedPort(String regex) {
    Matcher printed =
        await()
            .atMost(Program.PATIENCE)
            .until(
                () -> Pattern.compile(regex).matcher(demo.requireAlive().output()), Matcher::find);
    return Integer.parseInt(printed.group(1));
  }
}
