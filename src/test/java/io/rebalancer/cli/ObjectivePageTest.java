package io.rebalancer.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Solves the examples of docs/objective.md, and compares the lines that the page shows. */
class ObjectivePageTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern EXAMPLE =
      Pattern.compile("```json\\R(.*?)```\\s+```text\\R(.*?)```", Pattern.DOTALL);

  @Test
  void shouldPrintWhatThePageShows() throws IOException {
    List<MatchResult> examples =
        EXAMPLE.matcher(Files.readString(Path.of("docs", "objective.md"))).results().toList();
    assertThat(examples).hasSizeGreaterThan(2);

    // The second example changes the first, and each later one changes the second.
    JsonNode base = JSON.readTree(examples.get(0).group(1));
    for (int i = 0; i < examples.size(); i++) {
      JsonNode document = changed(base, JSON.readTree(examples.get(i).group(1)));
      base = i == 1 ? document : base;
      Problem problem = ProblemJson.read(JSON.writeValueAsBytes(document));

      String table = AllocationTable.of(problem, new Solver().solve(problem));

      assertThat(table).startsWith("ada in funds: OPTIMAL");
      assertThat(table.lines().map(String::strip))
          .containsSubsequence(examples.get(i).group(2).lines().toList());
    }
  }

  private static JsonNode changed(JsonNode problem, JsonNode changes) {
    JsonNode copy = problem.deepCopy();
    changes
        .properties()
        .forEach(
            part -> ((ObjectNode) copy.get(part.getKey())).setAll((ObjectNode) part.getValue()));
    return copy;
  }
}
