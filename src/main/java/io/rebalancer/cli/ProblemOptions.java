package io.rebalancer.cli;

import io.rebalancer.book.market.MarketSymbols;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The problem that a study starts from: one document, or a market, a subscription and prices. */
final class ProblemOptions {

  @Parameters(
      arity = "0..1",
      paramLabel = "PROBLEM.json",
      description = "A problem, as solve takes it. Or give its three parts:")
  private @Nullable Path problem;

  @Option(
      names = "--market",
      paramLabel = "FILE.json",
      description = "A market, as estimate writes it.")
  private @Nullable Path market;

  @Option(
      names = "--subscription",
      paramLabel = "FILE.json",
      description = "The account and its terms.")
  private @Nullable Path subscription;

  @Option(
      names = "--prices",
      paramLabel = "FILE.csv",
      description =
          "A price file or folder, of which each symbol's last good price counts, and the last row's date. It may have exchange rates such as EUR/USD. May be repeated.")
  private List<Path> prices = new ArrayList<>();

  @Mixin private PriceReaderOptions reader = new PriceReaderOptions();

  Problem read(Consumer<String> notes) {
    Problem read;
    if (problem != null
        && market == null
        && subscription == null
        && prices.isEmpty()
        && !reader.anyGiven()) {
      read = ProblemJson.read(problem);
    } else if (problem == null && market != null && subscription != null && !prices.isEmpty()) {
      Market offered = MarketJson.read(market);
      PriceTable table = reader.read(prices, notes);
      MarketPrices last = MarketPrices.of(offered, lastPrices(table, offered, notes));
      read = Problem.of(last.on(table.day(table.rows() - 1)), SubscriptionJson.read(subscription));
    } else {
      throw new InvalidInputException(
          "", "Give either a problem file alone, or all of --market, --subscription and --prices.");
    }
    CommandSupport.require("The account's capital", read.capital(), read.capital() > 0, "above 0");
    return read;
  }

  /**
   * Returns each symbol's last price. Like the service, it skips a jump past {@code maxPriceJump}.
   */
  private static Map<String, Double> lastPrices(
      PriceTable table, Market market, Consumer<String> notes) {
    Map<String, Double> last = new HashMap<>();
    Map<String, String> suspectSince = new TreeMap<>();
    for (int row = 0; row < table.rows(); row++) {
      for (Map.Entry<String, Double> quote : table.snapshot(row).entrySet()) {
        double move = quote.getValue() / last.getOrDefault(quote.getKey(), quote.getValue());
        if (Math.max(move, 1 / move) <= market.guards().maxPriceJump()) {
          last.put(quote.getKey(), quote.getValue());
          suspectSince.remove(quote.getKey());
        } else {
          suspectSince.putIfAbsent(quote.getKey(), table.day(row).toString());
        }
      }
    }
    List<String> needed = MarketSymbols.shown(market, last::containsKey);
    List<String> unpriced = needed.stream().filter(symbol -> !last.containsKey(symbol)).toList();
    if (!unpriced.isEmpty()) {
      throw new InvalidInputException(
          "--prices", "has no price for " + ListExcerpt.of(unpriced) + ", which the market needs");
    }
    List<String> early =
        needed.stream()
            .filter(Predicate.not(table.snapshot(table.rows() - 1)::containsKey))
            .toList();
    if (!early.isEmpty()) {
      notes.accept(
          "No price in the last row, so an earlier one was taken: "
              + String.join(", ", early)
              + ".");
    }
    suspectSince.forEach(
        (symbol, day) ->
            notes.accept(
                symbol
                    + ": its price jumps past maxPriceJump on "
                    + day
                    + ", so the one before was taken."));
    return last;
  }
}
