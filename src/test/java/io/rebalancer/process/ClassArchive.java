package io.rebalancer.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The classes that today's jar loads as it starts, already parsed and verified. The tests start it
 * about a hundred times, and class data sharing saves much of each start.
 */
final class ClassArchive {
  private static final String NAME = "classes.jsa";

  private ClassArchive() {}

  /** The JVM flags that use the archive, or none if this JVM could not write one. */
  static List<String> flags() {
    try {
      // An archive fits only the jar and the JVM that it was made with.
      String version = Runtime.version() + "-" + Files.getLastModifiedTime(Program.JAR).toMillis();
      Path archive =
          BuiltOnce.folder(Path.of("target", "class-archives", version), ClassArchive::record)
              .resolve(NAME);
      return Files.exists(archive) ? List.of("-XX:SharedArchiveFile=" + archive) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private static void record(Path folder) throws InterruptedException {
    List<String> flags = List.of("-XX:ArchiveClassesAtExit=" + NAME);
    Object[] serve = {"serve", "--port", 0, "--broker-port", 0};
    try (Program program =
        new Program(folder, Map.of(), Program.command(flags, Program.JAR, serve))) {
      if (program.logs("Ready.")) {
        program.terminate();
        program.exitCode();
      }
    }
  }
}
