package io.rebalancer.process;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the walk-through as the page gives them, but on free ports. */
class WalkThroughIT {

  private static final String JAR = "java -jar target/rebalancer.jar ";

  @TempDir Path folder;

  @Test
  void shouldHaveARunningSubscriptionWhenTheThreeCommandsAreRun() throws Exception {
    String page = Files.readString(Path.of("docs", "walk-through.md")).replace("\\\n", " ");
    List<String> commands =
        page.lines()
            .filter(line -> line.startsWith(JAR))
            .map(line -> line.substring(JAR.length()))
            .toList();
    List<String> estimate = List.of(commands.get(0).split(" > ", -1));
    Files.writeString(folder.resolve(estimate.get(1)), start(estimate.get(0)).result());

    try (Program serve = start(commands.get(1) + " --port 0 --broker-port 0").awaitReady();
        Client client = new Client(serve.broker())) {
      String broker = " --bootstrap-servers " + serve.broker();
      start(commands.get(2) + broker).result();
      Instant lastDay = Instant.parse("2024-12-31T00:00:00Z");
      JsonNode allocation =
          client.await(
              "ada",
              each ->
                  Client.answers(each, lastDay) && each.get("status").asText().equals("OPTIMAL"));
      assertFalse(allocation.get("positions").isEmpty());
      assertTrue(allocation.at("/warnings/0").asText().contains("days old by the clock"));
      allocation
          .get("positions")
          .forEach(
              position ->
                  assertTrue(
                      page.contains(
                          "| "
                              + position.get("symbol").asText()
                              + " | "
                              + position.get("lots")
                              + " |"),
                      position.toString()));

      Instant before = Instant.now();
      start("feed docs/examples/prices.csv --from 2024-12-24 --now --rate 20" + broker).result();
      client.awaitAnswer("ada", before);
      assertEquals(List.of(), client.rejections());
    }
    for (String study : commands.subList(3, commands.size())) {
      assertFalse(start(study).result().isEmpty());
    }
  }

  private Program start(String command) {
    Stream<String> words =
        Stream.of(command.split(" +", -1))
            .map(
                word ->
                    word.startsWith("docs/") ? Path.of(word).toAbsolutePath().toString() : word);
    return Program.rebalancer(folder, Map.of(), words.toArray());
  }
}
