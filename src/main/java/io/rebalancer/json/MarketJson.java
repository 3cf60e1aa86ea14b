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
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the market document. Invalid input throws {@link InvalidInputException}. */
public final class MarketJson {
  private static final String DOCUMENT = "market";

  private MarketJson() {}

  public static Market read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), null);
  }

  /**
   * Reads a market whose id is already known, as from a URL. The document may leave the id out, but
   * may not give another.
   */
  public static Market read(byte[] json, String marketId) {
    return read(JsonField.parse(DOCUMENT, json), marketId);
  }

  public static Market read(Path file) {
    return DocumentFiles.read(DOCUMENT, file, source -> read(source, null));
  }

  /** Writes every number in full, so that it reads back the same. */
  public static byte[] write(Market market) {
    return DocumentWriter.document(market, MarketJson::write);
  }

  static Market read(JsonField source, @Nullable String expectedId) {
    source.allowOnly(
        "marketId",
        "currency",
        "cashReturn",
        "assets",
        "covariance",
        "factorModel",
        "lotCovariance",
        "guards",
        "timeZone",
        "sellRemainders");
    String marketId = DocumentIds.resolve(source, "marketId", expectedId);
    String currency = source.find("currency", JsonField::text);
    double cashReturn = source.get("cashReturn", JsonField::fraction, 0.0);
    List<Asset> assets = source.get("assets").items(MarketJson::asset);
    Guards guards = source.get("guards", MarketJson::guards, Guards.DEFAULT);
    RiskModel risk = risk(source, assets.size());
    ZoneId timeZone = source.get("timeZone", MarketJson::timeZone, ZoneOffset.UTC);
    boolean sellRemainders = source.get("sellRemainders", JsonField::flag, false);
    return source.build(
        () ->
            new Market(
                marketId, currency, cashReturn, assets, risk, guards, timeZone, sellRemainders));
  }

  private static ZoneId timeZone(JsonField source) {
    try {
      return ZoneId.of(source.text());
    } catch (DateTimeException e) {
      throw source.mustBe("a time zone, such as America/New_York");
    }
  }

  private static Asset asset(JsonField source) {
    source.allowOnly("symbol", "expectedReturn", "lotSize", "group", "divisible", "currency");
    String symbol = source.get("symbol").text();
    double expectedReturn;
    double lotSize;
    try {
      expectedReturn = source.get("expectedReturn", JsonField::fraction, Double.NaN);
      lotSize = source.get("lotSize", JsonField::number, 1.0);
    } catch (InvalidInputException e) {
      int hint = e.reason().lastIndexOf(ErrorText.PERCENTAGE_HINT);
      StringBuilder reason = new StringBuilder(e.reason());
      reason.insert(hint < 0 ? reason.length() : hint, " for " + ErrorText.shortened(symbol));
      throw new InvalidInputException(e.field(), reason.toString());
    }
    String group = source.find("group", JsonField::text);
    boolean divisible = source.get("divisible", JsonField::flag, false);
    String currency = source.find("currency", JsonField::text);
    return source.build(
        () -> new Asset(symbol, expectedReturn, lotSize, group, divisible, currency));
  }

  private static Guards guards(JsonField source) {
    source.allowOnly(
        "maxPriceAgeSeconds",
        "maxPriceJump",
        "maxStaleShare",
        "maxSilenceSeconds",
        "maxOrderPriceAgeSeconds",
        "maxApprovalAgeSeconds",
        "maxApprovalMove");
    double age =
        source.get("maxPriceAgeSeconds", JsonField::number, Guards.DEFAULT.maxPriceAgeSeconds());
    double jump = source.get("maxPriceJump", JsonField::number, Guards.DEFAULT.maxPriceJump());
    double share = source.get("maxStaleShare", JsonField::fraction, Guards.DEFAULT.maxStaleShare());
    Double silence = source.find("maxSilenceSeconds", JsonField::number);
    double orderAge =
        source.get(
            "maxOrderPriceAgeSeconds", JsonField::number, Guards.DEFAULT.maxOrderPriceAgeSeconds());
    double approvalAge =
        source.get(
            "maxApprovalAgeSeconds", JsonField::number, Guards.DEFAULT.maxApprovalAgeSeconds());
    double move =
        source.get("maxApprovalMove", JsonField::fraction, Guards.DEFAULT.maxApprovalMove());
    return source.build(() -> new Guards(age, jump, share, silence, orderAge, approvalAge, move));
  }

  private static @Nullable RiskModel risk(JsonField market, int assets) {
    List<String> given =
        Stream.of("covariance", "factorModel", "lotCovariance").filter(market::has).toList();
    if (given.isEmpty()) {
      return null;
    }
    if (given.size() > 1) {
      throw market.invalid(
          "has "
              + String.join(" and ", given)
              + ", but may have only one of covariance, factorModel and lotCovariance");
    }
    String field = given.get(0);
    if (field.equals("factorModel")) {
      return factorModel(market);
    }
    if (assets > RiskModel.MAX_DENSE_ASSETS) {
      throw market
          .get("assets")
          .invalid("lists " + assets + ", but " + JsonTreeParser.ASSET_LIMITS);
    }
    double[][] rows = rows(market.get(field));
    return market.build(
        () -> field.equals("covariance") ? Covariance.of(rows) : LotCovariance.of(rows));
  }

  private static FactorModel factorModel(JsonField market) {
    JsonField source = market.get("factorModel");
    source.allowOnly("loadings", "factorCovariance", "specificVariance");
    double[][] loadings = rows(source.get("loadings"));
    double[][] factors = rows(source.get("factorCovariance"));
    double[] specific = source.get("specificVariance").numbers();
    return market.build(() -> FactorModel.of(loadings, factors, specific));
  }

  private static double[][] rows(JsonField matrix) {
    return matrix.items(JsonField::numbers).toArray(double[][]::new);
  }

  static void write(DocumentWriter writer, Market market) throws IOException {
    writer.text("marketId", market.marketId());
    writer.text("currency", market.currency());
    writer.number("cashReturn", market.cashReturn());
    if (!market.timeZone().equals(ZoneOffset.UTC)) {
      writer.text("timeZone", market.timeZone().getId());
    }
    if (market.sellRemainders()) {
      writer.flag("sellRemainders", true);
    }
    writer.objects("assets", market.assets(), MarketJson::writeAsset);
    if (market.hasRiskModel() && market.risk() instanceof FactorModel factors) {
      writer.object("factorModel", factors, MarketJson::writeFactors);
    } else if (market.risk() instanceof Covariance covariance) {
      writer.matrix("covariance", triangle(covariance.matrix()));
    } else if (market.risk() instanceof LotCovariance covariance) {
      writer.matrix("lotCovariance", triangle(covariance.matrix()));
    }
    if (!market.guards().equals(Guards.DEFAULT)) {
      writer.object("guards", market.guards(), MarketJson::writeGuards);
    }
  }

  private static void writeAsset(DocumentWriter writer, Asset asset) throws IOException {
    writer.text("symbol", asset.symbol());
    if (asset.hasExpectedReturn()) {
      writer.number("expectedReturn", asset.expectedReturn());
    }
    writer.number("lotSize", asset.lotSize());
    writer.text("group", asset.group());
    writer.text("currency", asset.currency());
    if (asset.divisible()) {
      writer.flag("divisible", true);
    }
  }

  private static void writeFactors(DocumentWriter writer, FactorModel model) throws IOException {
    int factors = model.factorCovariance().size();
    writer.matrix(
        "loadings",
        IntStream.range(0, model.size())
            .mapToObj(i -> row(factors, k -> model.loading(i, k)))
            .toList());
    writer.matrix("factorCovariance", triangle(model.factorCovariance()));
    writer.numbers("specificVariance", row(model.size(), model::specificVariance));
  }

  private static void writeGuards(DocumentWriter writer, Guards guards) throws IOException {
    writer.number("maxPriceAgeSeconds", guards.maxPriceAgeSeconds());
    writer.number("maxPriceJump", guards.maxPriceJump());
    writer.number("maxStaleShare", guards.maxStaleShare());
    writer.number("maxSilenceSeconds", guards.maxSilenceSeconds());
    if (!guards.hasDefaultsForOrders()) {
      writer.number("maxOrderPriceAgeSeconds", guards.maxOrderPriceAgeSeconds());
      writer.number("maxApprovalAgeSeconds", guards.maxApprovalAgeSeconds());
      writer.number("maxApprovalMove", guards.maxApprovalMove());
    }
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
