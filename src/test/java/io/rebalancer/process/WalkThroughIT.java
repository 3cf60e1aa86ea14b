package io.rebalancer.process;

import static io.rebalancer.process.PastedCommands.blocks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rebalancer.stream.Ports;
import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the walk-through, and the first example of {@code solve}. */
class WalkThroughIT {
  @TempDir Path folder;

  private PastedCommands terminal;

  @BeforeEach
  void openTerminal() throws IOException {
    terminal = new PastedCommands(folder);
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
  void shouldPrintWhatThePageOfSolveShowsForItsFirstExample() throws Exception {
    String page = Files.readString(Path.of("docs", "solve.md"));
    String example = page.substring(0, page.indexOf("\n## "));

    String table = run(blocks(example, "sh").strip() + " --format table");

    assertThat(table.lines())
        .containsSubsequence(
            blocks(example, "text").lines().filter(line -> !line.strip().equals("...")).toList());
    assertThat(blocks(example, "json"))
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

  private String run(String script) throws InterruptedException {
    return terminal.run(script, Ports.free(), Ports.free());
  }
}
