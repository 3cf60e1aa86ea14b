package io.rebalancer.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What some tests need from outside the repository. Where it is absent they are skipped. With
 * {@code REBALANCER_TESTS_REQUIRED} set, as in CI, they fail instead, unless the whole data folder
 * is absent: CI can install a program, but not that.
 */
public final class Shared {
  private static final Path ROOT = Path.of("..", "shared").toAbsolutePath().normalize();

  private Shared() {}

  /** A file under {@code ../shared}, such as {@code suites/core.jsonl}. */
  public static Path path(String relative) {
    assumeTrue(Files.isDirectory(ROOT), ROOT + " is absent");
    Path path = ROOT.resolve(relative);
    require(Files.exists(path), path + " is absent");
    return path;
  }

  /** An installed program, such as {@code kcat}. */
  public static Path program(String name) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(directory -> Path.of(directory, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  /** The folder of PostgreSQL's server programs, which Debian keeps off the path. */
  static Path postgresPrograms() {
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    return Stream.of(versions == null ? new File[0] : versions)
        .map(version -> version.toPath().resolve("bin"))
        .filter(programs -> Files.isExecutable(programs.resolve("initdb")))
        .max(Path::compareTo)
        .orElseGet(() -> program("initdb").getParent());
  }

  public static void require(boolean present, String otherwise) {
    if (!present && System.getenv("REBALANCER_TESTS_REQUIRED") != null) {
      throw new AssertionError(otherwise);
    }
    assumeTrue(present, otherwise);
  }
}
