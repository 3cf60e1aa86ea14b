package io.rebalancer.bench.solver;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes problems as JSON Lines, with each market in a file of its own beside them. */
public final class ProblemFiles {
  private ProblemFiles() {}

  public static void write(List<Problem> problems, Path file) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    ObjectMapper json = new ObjectMapper();
    Map<Market, String> marketFiles = new HashMap<>();
    List<String> lines = new ArrayList<>();
    for (Problem problem : problems) {
      String marketFile = marketFiles.get(problem.market());
      if (marketFile == null) {
        marketFile = file.getFileName() + ".market" + (marketFiles.size() + 1) + ".json";
        marketFiles.put(problem.market(), marketFile);
        Files.write(file.resolveSibling(marketFile), MarketJson.write(problem.market()));
      }
      ObjectNode document = (ObjectNode) json.readTree(ProblemJson.write(problem));
      lines.add(document.put("market", marketFile).toString());
    }
    Files.write(file, lines);
  }
}
