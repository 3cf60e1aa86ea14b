package io.rebalancer.solver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rebalancer.json.ProblemReader;
import io.rebalancer.model.Problem;
import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The problems of {@code ../shared/suites}, with their reference answers. */
public final class Suite {
  /** A problem, and the least loss or variance that is known for it, or null where none is. */
  public record Case(Problem problem, Double value) {
    public String name() {
      return problem.subscription().investorId();
    }
  }

  private Suite() {}

  public static List<Case> read(String name) {
    Path file = Shared.path("suites/" + name + ".jsonl");
    Map<String, Double> known = known(referenceFile(file));
    try {
      return ProblemReader.readAll(file).stream()
          .map(problem -> new Case(problem, known.get(problem.subscription().investorId())))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Where the reference answers to a file of problems would be. */
  public static Path referenceFile(Path suite) {
    return suite.resolveSibling(
        suite.getFileName().toString().replaceFirst("(\\.jsonl?)?$", ".reference.jsonl"));
  }

  /** The least known loss or variance, by investor id. */
  public static Map<String, Double> known(Path referenceFile) {
    try {
      ObjectMapper json = new ObjectMapper();
      Map<String, Double> known = new HashMap<>();
      for (String line : Files.readAllLines(referenceFile)) {
        JsonNode reference = json.readTree(line);
        String minimised = reference.has("loss") ? "loss" : "variance";
        if (reference.hasNonNull(minimised)) {
          known.put(reference.get("investorId").asText(), reference.get(minimised).asDouble());
        }
      }
      return known;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
