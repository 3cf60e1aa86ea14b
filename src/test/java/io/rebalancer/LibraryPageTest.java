package io.rebalancer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles and runs the examples of docs/library.md, and compares what the page says they print.
 */
class LibraryPageTest {
  private static final String PROGRAM =
      """
      import io.rebalancer.json.*;
      import io.rebalancer.model.*;
      import io.rebalancer.solver.*;
      import io.rebalancer.solver.cuttingplane.*;
      import java.nio.file.*;
      import java.util.*;

      class Examples {
        public static void main(String[] args) throws Exception {
      %s
        }
      }
      """;

  @Test
  void shouldPrintWhatThePageShows(@TempDir Path folder) throws IOException, InterruptedException {
    String page = Files.readString(Path.of("docs", "library.md"));
    List<String> examples = blocks(page, "java");
    assertThat(examples.get(0)).hasLineCount(10);
    Path source = folder.resolve("Examples.java");
    Path output = folder.resolve("output.txt");
    Files.writeString(source, PROGRAM.formatted(String.join("", examples)));

    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .redirectOutput(output.toFile())
            .redirectError(folder.resolve("errors.txt").toFile())
            .start();
    try {
      assertThat(program.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      program.destroyForcibly();
    }

    assertThat(program.exitValue()).as(Files.readString(folder.resolve("errors.txt"))).isZero();
    assertThat(Files.readString(output))
        .isEqualToNormalizingNewlines(String.join("", blocks(page, "text")));
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
