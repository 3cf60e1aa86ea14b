package io.rebalancer.cli;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.experiments.ComparisonReport;
import io.rebalancer.history.experiments.Dataset;
import io.rebalancer.history.experiments.HarvestReport;
import io.rebalancer.history.experiments.RoundingExperiment;
import io.rebalancer.history.experiments.RoundingReport;
import io.rebalancer.history.report.Report;
import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the experiments of {@code docs/experiments.md} on any price files. */
@Command(
    name = "experiments",
    abbreviateSynopsis = true,
    sortOptions = false,
    description =
        "Sets the solver beside rounding, the calendar and bands, and tests harvesting, over many accounts.")
final class ExperimentsCommand implements Callable<Integer> {

  /** The experiments, in the order of the report. Programs read the first table, so keep it. */
  enum Experiment {
    ROUNDING,
    OBJECTIVE,
    HARVESTING
  }

  private static final Pattern DATASET =
      Pattern.compile("([^=]+)=(.+?)(?:,(?:([1-9]\\d{0,8})|([^,]+)))?");

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "NAME=FILE.csv[,LOTS]",
      description =
          "A market's name and price file. LOTS is one lot size for all (default 1), or a file as for --assets.")
  private List<String> markets = List.of();

  @Option(
      names = "--only",
      paramLabel = "EXPERIMENT",
      description = "Run one of the three: rounding, objective or harvesting.")
  private @Nullable Experiment only;

  @Option(
      names = "--cost-weight",
      paramLabel = "WEIGHT",
      description =
          "The feeWeight and taxWeight of the patient objective (default ${DEFAULT-VALUE}).")
  private double costWeight = ComparisonReport.DEFAULT_COST_WEIGHT;

  @Mixin private StudyOptions study = new StudyOptions();
  @Mixin private PeriodsOption periods = new PeriodsOption();
  @Mixin private PriceReaderOptions reader = new PriceReaderOptions();

  @Override
  public Integer call() throws IOException {
    long nodeLimit = study.nodeLimit();
    CommandSupport.require("--cost-weight", costWeight, costWeight >= 0, "0 or more");
    List<Dataset> datasets =
        markets.stream().map(market -> dataset(market, CommandSupport.notes(spec))).toList();
    if (datasets.stream().map(Dataset::name).distinct().count() < datasets.size()) {
      throw new InvalidInputException(
          "", "Two markets have the same name, but each needs its own.");
    }
    return study.run(
        runner -> {
          Function<Experiment, Report> run =
              experiment ->
                  switch (experiment) {
                    case ROUNDING ->
                        RoundingReport.of(RoundingExperiment.run(datasets, nodeLimit, runner));
                    case OBJECTIVE -> ComparisonReport.run(datasets, costWeight, nodeLimit, runner);
                    case HARVESTING -> HarvestReport.run(datasets, nodeLimit, runner);
                  };
          return only != null
              ? run.apply(only)
              : Report.join("Experiments", Arrays.stream(Experiment.values()).map(run).toList());
        });
  }

  private Dataset dataset(String argument, Consumer<String> notes) {
    Matcher parts = DATASET.matcher(argument);
    if (!parts.matches()) {
      throw new InvalidInputException(
          "",
          "\"" + argument + "\" must have the form NAME=FILE.csv, such as Japan=prices.csv,100.");
    }
    ClosingPrices history =
        periods.closes(reader.read(List.of(Path.of(parts.group(2))), notes), null, notes);
    MarketTerms terms =
        new MarketTerms(
            parts.group(1),
            null,
            0,
            Double.parseDouble(requireNonNullElse(parts.group(3), "1")),
            parts.group(4) == null ? Map.of() : reader.readAssets(Path.of(parts.group(4)), notes));
    terms.compareWith(history.table().symbols(), notes);
    return new Dataset(parts.group(1), history, terms);
  }
}
