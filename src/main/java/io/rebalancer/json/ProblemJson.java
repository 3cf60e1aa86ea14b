package io.rebalancer.json;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads and writes the problem document. Invalid input throws {@link InvalidInputException}. */
public final class ProblemJson {
  static final String DOCUMENT = "problem";

  private ProblemJson() {}

  /** Reads a problem with an inline market. It never opens a file, so it suits untrusted input. */
  public static Problem read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), MarketFileCache.NONE);
  }

  /** Reads a file of one problem, whose market may be a path relative to that file. */
  public static Problem read(Path file) {
    return DocumentFiles.read(DOCUMENT, file, source -> read(source, new MarketFileCache(file)));
  }

  /** Writes a problem with its market. */
  public static byte[] write(Problem problem) {
    return DocumentWriter.document(problem, ProblemJson::write);
  }

  /** Writes all but the field {@code market}, for a store that keeps each market once. */
  public static byte[] writeWithoutMarket(Problem problem) {
    return DocumentWriter.document(problem, ProblemJson::writeRest);
  }

  static Problem read(JsonField source, MarketFileCache marketFiles) {
    source.allowOnly("market", "prices", "subscription", "previous", "asOf", "frozen", "models");
    JsonField marketField = source.document("market");
    Market market =
        marketField.isText() ? marketFiles.load(marketField) : MarketJson.read(marketField, null);
    JsonField subscriptionField = source.document("subscription");
    Subscription subscription = subscription(source, subscriptionField);
    if (subscription.account() == null) {
      throw subscriptionField.get("cash").mustBe("a number: a problem needs the account");
    }
    LocalDate asOf = source.find("asOf", JsonField::date);
    try {
      subscription.requireFits(market);
      if (asOf != null) {
        subscription.requireDatedBy(asOf);
      }
    } catch (InvalidInputException e) {
      throw e.within("subscription");
    }
    Map<String, Double> prices = source.get("prices").members(ProblemJson::price);
    Map<String, Double> previous =
        source.find("previous", shares -> shares.members(JsonField::number));
    Set<String> frozen =
        Set.copyOf(
            source.get("frozen", list -> list.items(symbol -> listed(symbol, market)), List.of()));
    Problem problem =
        source.build(
            () -> Problem.of(MarketPrices.of(market, prices).on(asOf), subscription, frozen));
    return previous == null ? problem : source.build(() -> problem.withPrevious(previous));
  }

  private static Subscription subscription(JsonField problem, JsonField source) {
    ModelCatalog models =
        problem.has("models") ? ModelJson.readAll(problem.document("models")) : ModelCatalog.EMPTY;
    SubscriptionDocument document = SubscriptionDocument.read(source, null);
    String modelId = document.modelId();
    if (modelId != null) {
      try {
        models.weightsOf(modelId);
      } catch (InvalidInputException unusable) {
        throw source
            .get("modelId")
            .invalid(
                "needs its model and all its parts in the problem's models, but "
                    + unusable.reason());
      }
    }
    return document.resolve(models);
  }

  private static String listed(JsonField symbol, Market market) {
    if (market.indexOf(symbol.text()) < 0) {
      throw symbol.mustBe("a symbol of the market");
    }
    return symbol.text();
  }

  private static double price(JsonField source) {
    if (source.number() <= 0) {
      throw source.mustBe("above 0");
    }
    return source.number();
  }

  private static void write(DocumentWriter writer, Problem problem) throws IOException {
    writer.object("market", problem.market(), MarketJson::write);
    writeRest(writer, problem);
  }

  private static void writeRest(DocumentWriter writer, Problem problem) throws IOException {
    Map<String, Double> prices = new LinkedHashMap<>();
    Map<String, Double> previous = new LinkedHashMap<>();
    double[] shares = problem.previous();
    for (int i = 0; i < problem.size(); i++) {
      String symbol = problem.market().asset(i).symbol();
      if (!Double.isNaN(problem.prices().localPrice(i))) {
        prices.put(symbol, problem.prices().localPrice(i));
      }
      if (shares != null && shares[i] != 0) {
        previous.put(symbol, shares[i]);
      }
    }
    prices.putAll(problem.prices().rates());
    writer.date("asOf", problem.asOf());
    writer.numbers("prices", prices);
    writer.object("subscription", problem.subscription(), SubscriptionJson::write);
    if (shares != null) {
      writer.numbers("previous", previous);
    }
    if (!problem.frozen().isEmpty()) {
      writer.texts("frozen", problem.frozen().stream().sorted().toList());
    }
  }
}
