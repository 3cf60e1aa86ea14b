package io.rebalancer.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rebalancer.stream.Ports;
import io.rebalancer.testing.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of the walk-through and the README in a shell, as if they were pasted in one
 * go. Only the ports differ.
 */
class WalkThroughIT {
  @TempDir Path folder;

  @BeforeEach
  void linkTheProject() throws IOException {
    Files.createSymbolicLink(folder.resolve("docs"), Path.of("docs").toAbsolutePath());
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("target")).resolve("rebalancer.jar"), Program.JAR);
  }

  @Test
  void shouldGiveTheAllocationOnThePageWhenItsCommandsArePastedInOneGo() throws Exception {
    Shared.program("curl");
    Shared.program("jq");
    String page = Files.readString(Path.of("docs", "walk-through.md"));

    String output = run(blocks(page, "sh"));

    JsonNode allocation = written("allocation.json");
    assertThat(allocation.get("status").asText()).isEqualTo("OPTIMAL");
    assertThat(allocation.path("warnings")).isEmpty();
    assertThat(page).contains(allocation.at("/explanation/summary").asText());
    assertThat(allocation.get("positions"))
        .map(WalkThroughIT::row)
        .isEqualTo(page.lines().filter(line -> line.matches("\\| [A-Z]+ \\|.*")).toList());
    assertThat(folder.toFile().list()).filteredOn(name -> name.endsWith(".html")).hasSize(3);
    assertThat(output.lines()).filteredOn(line -> line.contains(",FILLED,")).hasSize(4);
    assertThat(output).containsPattern("ROWAN.*,ENDED,.*halted");
    JsonNode decision = written("decision.json");
    assertThat(decision.get("sequence")).isEqualTo(allocation.get("sequence"));
    assertThat(decision.get("fills")).hasSize(4);
    assertThat(written("again.json").get("loss").asDouble())
        .isCloseTo(allocation.get("loss").asDouble(), withinPercentage(1e-6));
  }

  private JsonNode written(String file) throws IOException {
    return new ObjectMapper().readTree(folder.resolve(file).toFile());
  }

  @Test
  void shouldPrintWhatTheReadmeShowsForItsFirstExample() throws Exception {
    String readme = Files.readString(Path.of("README.md"));
    String solve =
        blocks(readme, "sh")
            .lines()
            .filter(line -> line.contains(" solve "))
            .findFirst()
            .orElseThrow();

    String table = run(solve + " --format table");

    assertThat(table.lines())
        .containsSubsequence(
            blocks(readme, "text").lines().filter(line -> !line.strip().equals("...")).toList());
    assertThat(blocks(readme, "json"))
        .isEqualTo(Files.readString(Path.of("docs", "examples", "60-30-10.json")));
  }

  private static String row(JsonNode position) {
    return String.format(
        Locale.ROOT,
        "| %s | %d | %,d | %,.2f |",
        position.get("symbol").asText(),
        position.get("lots").asInt(),
        position.get("shares").asInt(),
        position.get("value").asDouble());
  }

  /** The text of a page's code blocks in one language. */
  private static String blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(joining());
  }

  /** Runs a script up to its first failure, and returns its standard output. */
  private String run(String script) throws InterruptedException {
    String httpPort = String.valueOf(Ports.free());
    Map<String, String> environment =
        Map.of(
            "REBALANCER_HTTP_PORT",
            httpPort,
            "REBALANCER_BROKER_PORT",
            String.valueOf(Ports.free()),
            "REBALANCER_PARTITIONS",
            "4",
            "JAVA_TOOL_OPTIONS",
            "-Xmx384m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "PATH",
            Path.of(Program.jdkTool("java")).getParent()
                + File.pathSeparator
                + System.getenv("PATH"));
    String stopJobsOnExit = "trap 'kill $(jobs -p) 2> /dev/null || true; wait' EXIT\n";
    Program shell =
        new Program(
            folder,
            environment,
            List.of("bash", "-ec", stopJobsOnExit + script.replace(":8080", ":" + httpPort)));
    try {
      return shell.result();
    } finally {
      // Not close(): a killed shell would leave the service running.
      shell.terminate();
    }
  }
}
