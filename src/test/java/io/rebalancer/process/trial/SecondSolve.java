package io.rebalancer.process.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.process.Client;
import io.rebalancer.process.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs the {@code solve} command on recorded problems, and compares it with their decisions. */
final class SecondSolve {
  /** For the rounding of published figures, as a fraction of what a gap is measured against. */
  private static final double ROUNDING = 1e-7;

  private SecondSolve() {}

  /** Each decision is given by its route. */
  static void check(List<String> decisions, Api api, Path folder) throws Exception {
    Path problems = folder.resolve("problems.jsonl");
    Files.write(
        problems, decisions.stream().map(each -> api.text(each + "/problem").strip()).toList());
    List<String> answers;
    try (Program solve = Program.rebalancer(folder, Map.of(), "solve", problems)) {
      answers = solve.result().lines().toList();
    }
    assertThat(answers).hasSameSizeAs(decisions);
    for (int i = 0; i < answers.size(); i++) {
      compare(api.get(decisions.get(i)).get("allocation"), Client.parse(answers.get(i)));
    }
  }

  /** Each answer is above the optimum by at most its gap, so they differ by at most the larger. */
  private static void compare(JsonNode recorded, JsonNode solved) {
    String both = "recorded " + recorded + ", solved " + solved;
    assertThat(solved.get("status").asText()).as(both).isEqualTo("OPTIMAL");
    String measure = recorded.has("loss") ? "loss" : "variance";
    String scale = recorded.has("loss") ? "capital" : "variance";
    assertThat(solved.get(measure).asDouble())
        .as(both)
        .isCloseTo(
            recorded.get(measure).asDouble(),
            within(Math.max(slack(recorded, scale), slack(solved, scale))));
  }

  private static double slack(JsonNode allocation, String scale) {
    return (allocation.at("/solver/gap").asDouble() + ROUNDING) * allocation.get(scale).asDouble();
  }
}
