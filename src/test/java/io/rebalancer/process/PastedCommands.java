package io.rebalancer.process;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Runs a page's commands in a shell, as if they were pasted in one go. Only the ports differ. */
final class PastedCommands {
  private final Path folder;

  /** Makes an empty folder look like the project's root after a build. */
  PastedCommands(Path folder) throws IOException {
    this.folder = folder;
    Files.createSymbolicLink(folder.resolve("docs"), Path.of("docs").toAbsolutePath());
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("target")).resolve("rebalancer.jar"), Program.JAR);
  }

  /** The text of a page's code blocks in one language. */
  static String blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(joining());
  }

  /** Runs a script up to its first failure, and returns its standard output. */
  String run(String script, int httpPort, int brokerPort) throws InterruptedException {
    Map<String, String> environment =
        Map.of(
            "REBALANCER_HTTP_PORT",
            String.valueOf(httpPort),
            "REBALANCER_BROKER_PORT",
            String.valueOf(brokerPort),
            "REBALANCER_PARTITIONS",
            "4",
            "JAVA_TOOL_OPTIONS",
            "-Xmx384m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "PATH",
            Path.of(Program.jdkTool("java")).getParent()
                + File.pathSeparator
                + System.getenv("PATH"));
    String stopJobsOnExit = "trap 'kill $(jobs -p) 2> /dev/null || true; wait' EXIT\n";
    String onThesePorts =
        script.replace(":8080", ":" + httpPort).replace(":9092", ":" + brokerPort);
    Program shell =
        new Program(folder, environment, List.of("bash", "-ec", stopJobsOnExit + onThesePorts));
    try {
      return shell.result();
    } finally {
      // Not close(): a killed shell would leave the service running.
      shell.terminate();
    }
  }
}
