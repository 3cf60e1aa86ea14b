package io.rebalancer.cli;

import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.ProblemReader;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.solver.Solver;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves the problems of a file, in order. */
@Command(
    name = "solve",
    sortOptions = false,
    description = {
      "Solves one JSON problem, or a file of JSON Lines.",
      "Writes one allocation a line, in input order. A bad line is reported with its number, and"
          + " the others are still solved. A flag takes the place of the subscription's setting."
    })
final class SolveCommand implements Callable<Integer> {
  private static final String STANDARD_INPUT = "-";

  enum AllocationFormat {
    JSON,
    TABLE
  }

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The problems, or - for standard input.")
  Path file = Path.of(STANDARD_INPUT);

  @Option(
      names = "--time-limit",
      paramLabel = "MS",
      description = "Milliseconds for each problem (default: 10000).")
  @Nullable Double millis;

  @Option(
      names = "--node-limit",
      paramLabel = "N",
      description = "Search nodes for each problem. Unlike time, it makes a run repeatable.")
  @Nullable Long nodes;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "AUTO (default), or CUTTING_PLANE, the method of Andramonov and Corazza.")
  @Nullable SolverMethod method;

  @Option(
      names = "--format",
      paramLabel = "json|table",
      description = "Default: a table on a terminal, else JSON.")
  @Nullable AllocationFormat format;

  @Option(
      names = "--trace",
      description = "Solve by CUTTING_PLANE, and print its iterates and cuts to standard error.")
  boolean trace;

  @Override
  public Integer call() throws IOException {
    checkFlags();
    boolean piped = file.toString().equals(STANDARD_INPUT);
    try (ProblemReader problems = piped ? ProblemReader.of(System.in) : ProblemReader.open(file)) {
      return solveAll(problems, piped ? "standard input" : file.toString());
    }
  }

  private void checkFlags() {
    if (trace && method == SolverMethod.AUTO) {
      throw new InvalidInputException("--trace", "needs --method CUTTING_PLANE, not AUTO");
    }
    if (millis != null && !(millis > 0 && millis <= 1e18)) {
      throw new InvalidInputException(
          "--time-limit", "is " + millis + ", but must be a number of milliseconds above 0");
    }
    if (nodes != null && nodes < 0) {
      throw new InvalidInputException("--node-limit", "is " + nodes + ", but must be 0 or more");
    }
  }

  private int solveAll(ProblemReader problems, String source) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    boolean table = format == null ? Terminal.isStandardOutput() : format == AllocationFormat.TABLE;
    int exitCode = ExitCode.OK;
    while (true) {
      try {
        Problem problem = problems.next();
        if (problem == null) {
          break;
        }
        Allocation allocation = solve(withFlags(problem));
        out.print(
            table
                ? AllocationTable.of(problem, allocation)
                : new String(AllocationJson.write(allocation), StandardCharsets.UTF_8));
        out.print('\n');
      } catch (RuntimeException e) {
        long line = e instanceof InvalidInputException bad ? problems.lineOf(bad) : problems.line();
        String where = source + ", line " + line + ": ";
        exitCode = Math.max(exitCode, ErrorReporter.report(spec.commandLine().getErr(), where, e));
      }
      if (out.checkError()) {
        throw new IOException("standard output was closed or is full");
      }
    }
    if (problems.line() == 0) {
      throw new InvalidInputException(source, "is empty, but must hold a problem in JSON");
    }
    return exitCode;
  }

  private Allocation solve(Problem problem) {
    if (!trace) {
      return new Solver().solve(problem);
    }
    PrintWriter err = spec.commandLine().getErr();
    err.println(Terminal.escape("trace of " + problem.subscription().investorId()));
    return new Solver().tracing(line -> err.println(Terminal.escape(line))).solve(problem);
  }

  private Problem withFlags(Problem problem) {
    SolverSettings given = problem.subscription().solver();
    SolverSettings settings =
        new SolverSettings(
            trace ? SolverMethod.CUTTING_PLANE : method == null ? given.method() : method,
            given.relativeGap(),
            millis == null ? given.timeLimitMs() : millis,
            nodes == null ? given.nodeLimit() : nodes,
            given.absoluteGap());
    return problem.withSubscription(problem.subscription().toBuilder().solver(settings).build());
  }
}
