package io.rebalancer.cli;

import io.rebalancer.history.study.Frontier;
import io.rebalancer.history.study.FrontierReport;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Traces the efficient frontier that one account can reach. */
@Command(
    name = "frontier",
    abbreviateSynopsis = true,
    sortOptions = false,
    description =
        "Draws the frontier that an account can reach, in lots and after charges, over the classical one.")
final class FrontierCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ProblemOptions input = new ProblemOptions();

  @Option(
      names = "--points",
      paramLabel = "COUNT",
      description = "How many evenly spaced targets (default 20).")
  private int points = 20;

  @Mixin private StudyOptions study = new StudyOptions();

  @Override
  public Integer call() throws IOException {
    CommandSupport.require("--points", points, points >= 2 && points <= 1000, "from 2 to 1000");
    Effort effort = Effort.ofNodes(study.nodeLimit());
    Problem problem = input.read(CommandSupport.notes(spec));
    return study.run(
        runner ->
            FrontierReport.of(problem, Frontier.trace(problem, points, () -> effort, runner)));
  }
}
