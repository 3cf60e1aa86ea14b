package io.rebalancer.json;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The problem document. Every reader refuses a bad one with an {@link InvalidInputException}. */
public final class ProblemJson {
  static final String DOCUMENT = "problem";

  private ProblemJson() {}

  /** Reads a problem that holds its market. It never opens a file, so it suits untrusted input. */
  public static Problem read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), MarketFiles.NONE);
  }

  /** Reads a file of one problem, whose market may be a path relative to that file. */
  public static Problem read(Path file) {
    return DocumentFiles.read(DOCUMENT, file, node -> read(node, new MarketFiles(file)));
  }

  /** Writes a problem with its market. Frozen assets are not part of the document. */
  public static byte[] write(Problem problem) {
    return DocumentWriter.document(problem, ProblemJson::write);
  }

  static Problem read(JsonField node, MarketFiles marketFiles) {
    node.allow("market", "prices", "subscription", "previous");
    JsonField given = node.document("market");
    Market market = given.isText() ? marketFiles.at(given) : MarketJson.read(given, null);
    JsonField terms = node.document("subscription");
    Subscription subscription = SubscriptionJson.read(terms, null);
    if (subscription.account() == null) {
      throw terms.get("cash").mustBe("a number: a problem needs the account");
    }
    try {
      subscription.requireFits(market);
    } catch (InvalidInputException e) {
      throw e.within("subscription");
    }
    Map<String, Double> prices = node.get("prices").members(ProblemJson::price);
    Map<String, Double> previous =
        node.find("previous", shares -> shares.members(JsonField::number));
    Problem problem = node.build(() -> Problem.of(market, prices, subscription));
    return previous == null ? problem : node.build(() -> problem.withPrevious(previous));
  }

  private static double price(JsonField node) {
    if (node.number() <= 0) {
      throw node.mustBe("above 0");
    }
    return node.number();
  }

  private static void write(DocumentWriter out, Problem problem) throws IOException {
    Map<String, Double> prices = new LinkedHashMap<>();
    Map<String, Double> previous = new LinkedHashMap<>();
    double[] shares = problem.previous();
    for (int i = 0; i < problem.size(); i++) {
      String symbol = problem.market().asset(i).symbol();
      if (!Double.isNaN(problem.price(i))) {
        prices.put(symbol, problem.price(i));
      }
      if (shares != null && shares[i] != 0) {
        previous.put(symbol, shares[i]);
      }
    }
    out.object("market", problem.market(), MarketJson::write);
    out.numbers("prices", prices);
    out.object("subscription", problem.subscription(), SubscriptionJson::write);
    if (shares != null) {
      out.numbers("previous", previous);
    }
  }
}
