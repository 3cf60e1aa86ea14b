package io.rebalancer.json;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The market document. Every reader refuses a bad one with an {@link InvalidInputException}. */
public final class MarketJson {
  private static final String DOCUMENT = "market";

  private MarketJson() {}

  public static Market read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), null);
  }

  /** Reads a market that is addressed by its id. The document may leave it out, but not differ. */
  public static Market read(byte[] json, String marketId) {
    return read(JsonField.parse(DOCUMENT, json), marketId);
  }

  public static Market read(Path file) {
    return DocumentFiles.read(DOCUMENT, file, node -> read(node, null));
  }

  /** Writes every number in full, so that it reads back the same. */
  public static byte[] write(Market market) {
    return DocumentWriter.document(market, MarketJson::write);
  }

  static Market read(JsonField node, @Nullable String address) {
    node.allow(
        "marketId",
        "currency",
        "cashReturn",
        "assets",
        "covariance",
        "factorModel",
        "lotCovariance",
        "guards");
    String marketId = DocumentIds.id(node, "marketId", address);
    String currency = node.find("currency", JsonField::text);
    double cashReturn = node.get("cashReturn", JsonField::number, 0.0);
    List<Asset> assets = node.get("assets").items(MarketJson::asset);
    Guards guards = node.get("guards", MarketJson::guards, Guards.DEFAULT);
    RiskModel risk = risk(node, assets.size());
    return node.build(() -> new Market(marketId, currency, cashReturn, assets, risk, guards));
  }

  private static Asset asset(JsonField node) {
    node.allow("symbol", "expectedReturn", "lotSize", "group", "divisible");
    String symbol = node.get("symbol").text();
    double expectedReturn;
    double lotSize;
    try {
      expectedReturn = node.get("expectedReturn").number();
      lotSize = node.get("lotSize", JsonField::number, 1.0);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.field(), e.reason() + " for " + ErrorText.shortened(symbol));
    }
    String group = node.find("group", JsonField::text);
    boolean divisible = node.get("divisible", JsonField::flag, false);
    return node.build(() -> new Asset(symbol, expectedReturn, lotSize, group, divisible));
  }

  private static Guards guards(JsonField node) {
    node.allow("maxPriceAgeSeconds", "maxPriceJump", "maxStaleShare", "maxSilenceSeconds");
    double age =
        node.get("maxPriceAgeSeconds", JsonField::number, Guards.DEFAULT.maxPriceAgeSeconds());
    double jump = node.get("maxPriceJump", JsonField::number, Guards.DEFAULT.maxPriceJump());
    double share = node.get("maxStaleShare", JsonField::number, Guards.DEFAULT.maxStaleShare());
    Double silence = node.find("maxSilenceSeconds", JsonField::number);
    return node.build(() -> new Guards(age, jump, share, silence));
  }

  private static RiskModel risk(JsonField market, int assets) {
    List<String> given =
        Stream.of("covariance", "factorModel", "lotCovariance").filter(market::has).toList();
    if (given.size() != 1) {
      throw market.invalid(
          (given.isEmpty() ? "has no risk model" : "has " + String.join(" and ", given))
              + ", but must have exactly one of covariance, factorModel and lotCovariance");
    }
    String field = given.get(0);
    if (field.equals("factorModel")) {
      return factorModel(market);
    }
    if (assets > RiskModel.MAX_DENSE_ASSETS) {
      throw market.get("assets").invalid("lists " + assets + ", but " + TreeReader.ASSET_LIMITS);
    }
    double[][] rows = rows(market.get(field));
    return market.build(
        () -> field.equals("covariance") ? Covariance.of(rows) : LotCovariance.of(rows));
  }

  private static FactorModel factorModel(JsonField market) {
    JsonField node = market.get("factorModel");
    node.allow("loadings", "factorCovariance", "specificVariance");
    double[][] loadings = rows(node.get("loadings"));
    double[][] factors = rows(node.get("factorCovariance"));
    double[] specific = node.get("specificVariance").numbers();
    return market.build(() -> FactorModel.of(loadings, factors, specific));
  }

  private static double[][] rows(JsonField matrix) {
    return matrix.items(JsonField::numbers).toArray(double[][]::new);
  }

  static void write(DocumentWriter out, Market market) throws IOException {
    out.text("marketId", market.marketId());
    out.text("currency", market.currency());
    out.number("cashReturn", market.cashReturn());
    out.objects("assets", market.assets(), MarketJson::writeAsset);
    if (market.risk() instanceof FactorModel factors) {
      out.object("factorModel", factors, MarketJson::writeFactors);
    } else if (market.risk() instanceof Covariance covariance) {
      out.matrix("covariance", triangle(covariance.matrix()));
    } else if (market.risk() instanceof LotCovariance covariance) {
      out.matrix("lotCovariance", triangle(covariance.matrix()));
    }
    if (!market.guards().equals(Guards.DEFAULT)) {
      out.object("guards", market.guards(), MarketJson::writeGuards);
    }
  }

  private static void writeAsset(DocumentWriter out, Asset asset) throws IOException {
    out.text("symbol", asset.symbol());
    out.number("expectedReturn", asset.expectedReturn());
    out.number("lotSize", asset.lotSize());
    out.text("group", asset.group());
    if (asset.divisible()) {
      out.flag("divisible", true);
    }
  }

  private static void writeFactors(DocumentWriter out, FactorModel model) throws IOException {
    int factors = model.factorCovariance().size();
    out.matrix(
        "loadings",
        IntStream.range(0, model.size())
            .mapToObj(i -> row(factors, k -> model.loading(i, k)))
            .toList());
    out.matrix("factorCovariance", triangle(model.factorCovariance()));
    out.numbers("specificVariance", row(model.size(), model::specificVariance));
  }

  private static void writeGuards(DocumentWriter out, Guards guards) throws IOException {
    out.number("maxPriceAgeSeconds", guards.maxPriceAgeSeconds());
    out.number("maxPriceJump", guards.maxPriceJump());
    out.number("maxStaleShare", guards.maxStaleShare());
    out.number("maxSilenceSeconds", guards.maxSilenceSeconds());
  }

  private static List<double[]> triangle(SymmetricMatrix matrix) {
    return IntStream.range(0, matrix.size())
        .mapToObj(i -> row(i + 1, j -> matrix.get(i, j)))
        .toList();
  }

  private static double[] row(int length, IntToDoubleFunction entry) {
    return IntStream.range(0, length).mapToDouble(entry).toArray();
  }
}
