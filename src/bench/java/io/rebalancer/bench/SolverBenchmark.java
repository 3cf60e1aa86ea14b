package io.rebalancer.bench;

import io.rebalancer.bench.solver.Comparison;
import io.rebalancer.bench.solver.Generated;
import io.rebalancer.bench.solver.GeneratedObjectives;
import io.rebalancer.bench.solver.HardProblems;
import io.rebalancer.bench.solver.HarvestProblems;
import io.rebalancer.bench.solver.LargeMarket;
import io.rebalancer.bench.solver.Peer;
import io.rebalancer.bench.solver.ProblemFiles;
import io.rebalancer.bench.solver.SavingsPlans;
import io.rebalancer.bench.solver.TimeLimits;
import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.json.ProblemReader;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The solver beside general solvers: the same problems and gap, one thread each, in one run. */
@Command(name = "SolverBenchmark", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class SolverBenchmark implements Callable<Integer> {
  /** Problems that share a table, and the best known loss or variance by investor id. */
  private record ProblemSet(List<Problem> problems, Map<String, Double> known) {}

  @Parameters(paramLabel = "SUITE", description = "Files of problems. Default: generated ones.")
  List<Path> suites = List.of();

  @Option(names = "--peers", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  List<Peer> peers = List.of(Peer.values());

  @Option(names = "--hard", description = "Add generated problems of the slowest kinds.")
  boolean hard;

  @Option(
      names = "--harvest",
      description = "Add generated accounts of 1,000 shares with tax lots.")
  boolean harvest;

  @Option(
      names = "--tax-lots",
      description = "Only time and memory against the number of tax lots.")
  boolean taxLotsOnly;

  @Option(
      names = "--write",
      paramLabel = "FILE",
      description =
          "Solve nothing, and write the problems as JSON Lines, with their markets beside them.")
  Path written;

  @Option(names = "--alone", description = "Run no peer.")
  boolean alone;

  @Option(names = "--cold", description = "Leave out the warm starts.")
  boolean coldOnly;

  @Option(
      names = "--prices",
      split = ",",
      description = "Price files for the warm starts. Default: a random walk.")
  List<Path> prices = List.of();

  @Option(names = "--only", description = "A pattern that investor ids must contain.")
  Pattern only = Pattern.compile("");

  @Option(names = "--time-limit", description = "Milliseconds for this solver on each problem.")
  double millis = 1_000;

  @Option(names = "--peer-time-limit", description = "Milliseconds for a peer on each problem.")
  double peerMillis = 10_000;

  @Option(
      names = "--limits",
      description = "Only the large market and the time limits, which also end a run of no suite.")
  boolean limitsOnly;

  @Option(names = "--warm-up", description = "Seconds for the JIT compiler.")
  double warmUpSeconds = 15;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new SolverBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (taxLotsOnly) {
      SavingsPlans.run(millis, warmUpSeconds);
      return 0;
    }
    if (written != null) {
      ProblemFiles.write(problems(sets()), written);
      return 0;
    }
    boolean sound = limitsOnly || compare(sets());
    if (limitsOnly || namesNoProblems()) {
      sound &= LargeMarket.run();
      TimeLimits.run();
    }
    return sound ? 0 : 1;
  }

  private boolean namesNoProblems() {
    return suites.isEmpty() && !hard && !harvest;
  }

  private List<ProblemSet> sets() throws IOException {
    List<ProblemSet> sets = new ArrayList<>();
    for (Path suite : suites) {
      Path reference = Suite.referenceFile(suite);
      sets.add(
          chosen(
              ProblemReader.readAll(suite),
              Files.exists(reference) ? Suite.known(reference) : Map.of()));
    }
    if (hard) {
      sets.add(chosen(HardProblems.suite(), Map.of()));
    }
    if (harvest) {
      sets.add(chosen(HarvestProblems.suite(), Map.of()));
    }
    if (namesNoProblems()) {
      sets.add(chosen(Generated.suite(), Map.of()));
      sets.add(chosen(GeneratedObjectives.suite(), Map.of()));
    }
    sets.removeIf(set -> set.problems.isEmpty());
    return sets;
  }

  private static List<Problem> problems(List<ProblemSet> sets) {
    return sets.stream().flatMap(set -> set.problems.stream()).toList();
  }

  private boolean compare(List<ProblemSet> sets) {
    if (sets.isEmpty()) {
      System.err.println("There is no problem whose investor id contains \"" + only + "\".");
      return false;
    }
    Comparison comparison =
        new Comparison(
            alone ? List.of() : peers,
            prices.stream().map(PriceFiles::read).toList(),
            millis,
            peerMillis);
    comparison.warmUp(problems(sets), warmUpSeconds);
    boolean sound = true;
    for (ProblemSet set : sets) {
      sound &= comparison.run(set.problems, set.known, !coldOnly);
    }
    return sound;
  }

  private ProblemSet chosen(List<Problem> problems, Map<String, Double> known) {
    return new ProblemSet(
        problems.stream()
            .filter(problem -> only.matcher(problem.subscription().investorId()).find())
            .toList(),
        known);
  }
}
