package io.rebalancer.cli;

import io.rebalancer.history.study.LotSensitivity;
import io.rebalancer.history.study.LotSensitivityReport;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Shows what lot sizes cost one investor. */
@Command(
    name = "lot-sensitivity",
    abbreviateSynopsis = true,
    sortOptions = false,
    description =
        "Shows what lot sizes cost in risk, idle cash and feasibility, and whose lot costs most.")
final class LotSensitivityCommand implements Callable<Integer> {

  private static final List<Double> DEFAULT_SIZES = List.of(0.1, 0.3, 1.0, 3.0, 10.0);
  private static final List<Double> DEFAULT_FACTORS = List.of(0.1, 0.5, 1.0, 2.0, 10.0);

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ProblemOptions input = new ProblemOptions();

  @Option(
      names = "--capital",
      split = ",",
      paramLabel = "AMOUNT",
      description = "The account sizes (default: 0.1, 0.3, 1, 3 and 10 times its own).")
  private List<Double> capitals = new ArrayList<>();

  @Option(
      names = "--lot-factors",
      split = ",",
      paramLabel = "FACTOR",
      description =
          "What to multiply every lot by (default 0.1,0.5,1,2,10). Divisible is always shown.")
  private List<Double> factors = new ArrayList<>();

  @Mixin private StudyOptions study = new StudyOptions();

  @Override
  public Integer call() throws IOException {
    capitals.forEach(
        capital -> CommandSupport.require("--capital", capital, capital > 0, "above 0"));
    factors.forEach(
        factor -> CommandSupport.require("--lot-factors", factor, factor > 0, "above 0"));
    Effort effort = Effort.ofNodes(study.nodeLimit());
    Problem problem = input.read(CommandSupport.notes(spec));
    List<Double> sizes =
        capitals.isEmpty()
            ? DEFAULT_SIZES.stream().map(size -> size * problem.capital()).toList()
            : capitals;
    return study.run(
        runner ->
            LotSensitivityReport.of(
                problem,
                LotSensitivity.of(
                    problem,
                    sizes,
                    factors.isEmpty() ? DEFAULT_FACTORS : factors,
                    effort,
                    runner)));
  }
}
