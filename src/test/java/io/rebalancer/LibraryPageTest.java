package io.rebalancer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles and runs the examples of docs/library.md, with no imports but the page's, and compares
 * what the page says they print.
 */
class LibraryPageTest {
  private static final Pattern IMPORT = Pattern.compile("^import .*;\\R+", Pattern.MULTILINE);
  private static final String PROGRAM =
      """
      %s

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
    assertThat(statements(examples.get(0))).hasLineCount(10);
    for (int count = 1; count < examples.size(); count++) {
      assertCompiles(program(examples.subList(0, count)), folder);
    }
    Path source = folder.resolve("Examples.java");
    Path output = folder.resolve("output.txt");
    Files.writeString(source, program(examples));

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

  /** A reader may stop after any example, so none may need an import that a later one shows. */
  private static void assertCompiles(String program, Path folder) throws IOException {
    Path source = Files.writeString(folder.resolve("Examples.java"), program);
    StringWriter errors = new StringWriter();
    PrintWriter out = new PrintWriter(errors);
    String classPath = System.getProperty("java.class.path");
    int exitCode =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(out, out, "-proc:none", "-cp", classPath, source.toString());
    assertThat(exitCode).as(errors.toString()).isZero();
  }

  private static String program(List<String> examples) {
    String code = String.join("", examples);
    String imports = IMPORT.matcher(code).results().map(MatchResult::group).collect(joining());
    return PROGRAM.formatted(imports, statements(code));
  }

  private static String statements(String code) {
    return IMPORT.matcher(code).replaceAll("");
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
