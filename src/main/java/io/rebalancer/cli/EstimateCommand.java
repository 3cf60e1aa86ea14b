package io.rebalancer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.json.DocumentBounds;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Market;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Estimates a market from price history, and prints it as JSON. */
@Command(
    name = "estimate",
    abbreviateSynopsis = true,
    sortOptions = false,
    description = "Estimates a market, with yearly figures, from price history.",
    footer =
        "%nThe market goes to standard output. What was read, assumed and dropped goes to standard error.")
final class EstimateCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--market-id",
      paramLabel = "ID",
      description = "The market's name (default: market).")
  private String marketId = "market";

  @Mixin private EstimateOptions options = new EstimateOptions();

  @Override
  public Integer call() {
    Consumer<String> notes = CommandSupport.notes(spec);
    Estimator estimator = options.estimator();
    ClosingPrices closes = options.closes(notes);
    Market market = estimator.estimate(closes, options.terms(marketId, closes, notes), notes);
    byte[] document = MarketJson.write(market);
    if (document.length > DocumentBounds.MAX_BYTES) {
      throw DocumentBounds.tooLarge("market");
    }
    return CommandSupport.print(spec, new String(document, UTF_8) + "\n");
  }
}
