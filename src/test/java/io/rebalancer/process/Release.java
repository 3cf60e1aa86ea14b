package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The releases that today's build must be compatible with. Each is exported from git and built on
 * first use, and kept under {@code target/releases}. Where git lacks the commit, a test that asks
 * for the release's files is skipped.
 */
public enum Release {
  RELEASE_1("36c77cb547bbd5216475f4fadd23735eb2e93ea0");

  /** A build takes a minute at most, but the first one may have to download dependencies. */
  private static final Duration BUILD_PATIENCE = Duration.ofMinutes(20);

  private final String commit;

  Release(String commit) {
    this.commit = commit;
  }

  /** The release's {@code rebalancer.jar}. */
  public Path jar() throws IOException, InterruptedException {
    return file("target/rebalancer.jar");
  }

  /** A file or folder of the release, by its path from the project's root. */
  Path file(String path) throws IOException, InterruptedException {
    return BuiltOnce.folder(Path.of("target", "releases", commit), this::build).resolve(path);
  }

  private void build(Path folder) throws IOException, InterruptedException {
    export(folder);
    run(folder, packageCommand());
  }

  private void export(Path folder) throws IOException, InterruptedException {
    String repository = "--git-dir=" + Path.of(".git").toAbsolutePath();
    if (!Files.exists(Path.of(".git"))) {
      skip("This copy of the project has no git history.");
    }
    String git = Shared.program("git").toString();
    try (Program lookUp =
        new Program(folder, Map.of(), List.of(git, repository, "cat-file", "-t", commit))) {
      if (lookUp.exitCode() != 0) {
        skip("Git cannot read the commit " + commit + ": " + lookUp.log().strip());
      }
    }
    String archive = folder.resolve("source.tar").toString();
    run(folder, List.of(git, repository, "archive", "--output", archive, commit));
    run(folder, List.of("tar", "-xf", archive));
  }

  /** Maven counts skipped tests, but does not print their reasons. */
  private void skip(String reason) {
    String message = "Skipping a comparison with " + this + ". " + reason;
    System.err.println(message);
    abort(message);
  }

  /** The properties come from the failsafe plugin's configuration, and are absent in an IDE. */
  private static List<String> packageCommand() {
    List<String> command = new ArrayList<>(List.of(System.getProperty("release.maven", "mvn")));
    command.addAll(List.of("--batch-mode", "--quiet", "-Dmaven.test.skip=true", "package"));
    String repository = System.getProperty("release.repository");
    if (repository != null) {
      command.add("-Dmaven.repo.local=" + repository);
    }
    String settings = System.getProperty("release.settings");
    if (settings != null && Files.isRegularFile(Path.of(settings))) {
      command.addAll(List.of("--settings", Path.of(settings).toAbsolutePath().toString()));
    }
    if ("offline=true".equals(System.getProperty("release.network"))) {
      command.add("--offline");
    }
    return command;
  }

  private static void run(Path folder, List<String> command) throws InterruptedException {
    // Maven's one short run is faster without the optimising compiler.
    String options = System.getenv().getOrDefault("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1";
    try (Program program = new Program(folder, Map.of("MAVEN_OPTS", options), command)) {
      assertThat(program.exitCode(BUILD_PATIENCE))
          .as("%s%n%s%s", command, program.output(), program.log())
          .isZero();
    }
  }
}
