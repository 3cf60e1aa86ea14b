package io.rebalancer.store;

import io.rebalancer.book.market.MarketState;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a {@link MarketState}. It is not JSON, since a market that is written as JSON
 * again could exceed the size limit on documents.
 *
 * <p>Version 2 of the content may lack the risk model or expected returns. Version 3 adds the
 * assets' currencies, the time zone and {@code sellRemainders}. Version 4 adds the guards of
 * orders. A market is written in the oldest version that can hold it, so that older instances can
 * read it during a rolling upgrade.
 */
final class MarketFormat {
  private static final char COVARIANCE = 'C';
  private static final char LOT_COVARIANCE = 'L';
  private static final char FACTORS = 'F';
  private static final char NO_RISK_MODEL = 'N';

  private MarketFormat() {}

  static void write(Encoder out, MarketState state) {
    out.text(state.marketId())
        .optional(state.market(), (to, market) -> to.block(encode(market)))
        .varLong(state.timestamp())
        .varLong(state.revision());
  }

  static MarketState read(Decoder in) {
    return new MarketState(
        in.text(),
        in.optional(from -> SharedMarkets.get(from.block(), MarketFormat::decode)),
        in.varLong(),
        in.varLong());
  }

  private static int oldestVersion(Market market) {
    if (!market.guards().hasDefaultsForOrders()) {
      return 4;
    }
    if (market.sellRemainders()
        || !market.timeZone().equals(ZoneOffset.UTC)
        || market.assets().stream().anyMatch(asset -> asset.currency() != null)) {
      return 3;
    }
    return market.hasRiskModel() && market.assets().stream().allMatch(Asset::hasExpectedReturn)
        ? 1
        : 2;
  }

  private static byte[] encode(Market market) {
    int version = oldestVersion(market);
    Encoder out = new Encoder(ValueKind.MARKET_CONTENT, version).text(market.marketId());
    out.optional(market.currency(), Encoder::text)
        .compactDouble(market.cashReturn())
        .list(market.assets(), (to, asset) -> writeAsset(to, asset, version));
    writeRisk(out, market.hasRiskModel() ? market.risk() : null);
    Guards guards = market.guards();
    out.compactDouble(guards.maxPriceAgeSeconds())
        .compactDouble(guards.maxPriceJump())
        .compactDouble(guards.maxStaleShare())
        .optional(guards.maxSilenceSeconds(), Encoder::compactDouble);
    if (version >= 4) {
      out.compactDouble(guards.maxOrderPriceAgeSeconds())
          .compactDouble(guards.maxApprovalAgeSeconds())
          .compactDouble(guards.maxApprovalMove());
    }
    if (version >= 3) {
      out.text(market.timeZone().getId()).flag(market.sellRemainders());
    }
    return out.toBytes();
  }

  private static Market decode(byte[] bytes) {
    return Decoder.read(bytes, in -> readMarket(in.expect(ValueKind.MARKET_CONTENT)));
  }

  private static Market readMarket(Decoder in) {
    return new Market(
        in.text(),
        in.optional(Decoder::name),
        in.compactDouble(),
        in.list(MarketFormat::readAsset),
        readRisk(in),
        readGuards(in),
        in.version() >= 3 ? ZoneId.of(in.text()) : ZoneOffset.UTC,
        in.version() >= 3 && in.flag());
  }

  private static Guards readGuards(Decoder in) {
    double age = in.compactDouble();
    double jump = in.compactDouble();
    double share = in.compactDouble();
    Double silence = in.optional(Decoder::compactDouble);
    return in.version() < 4
        ? new Guards(age, jump, share, silence)
        : new Guards(
            age, jump, share, silence, in.compactDouble(), in.compactDouble(), in.compactDouble());
  }

  private static void writeAsset(Encoder out, Asset asset, int version) {
    out.text(asset.symbol())
        .compactDouble(asset.expectedReturn())
        .compactDouble(asset.lotSize())
        .optional(asset.group(), Encoder::text)
        .flag(asset.divisible());
    if (version >= 3) {
      out.optional(asset.currency(), Encoder::text);
    }
  }

  private static Asset readAsset(Decoder in) {
    return new Asset(
        in.name(),
        in.compactDouble(),
        in.compactDouble(),
        in.optional(Decoder::name),
        in.flag(),
        in.version() >= 3 ? in.optional(Decoder::name) : null);
  }

  private static void writeRisk(Encoder out, @Nullable RiskModel risk) {
    if (risk == null) {
      out.octet(NO_RISK_MODEL);
    } else if (risk instanceof Covariance covariance) {
      writeTriangle(out.octet(COVARIANCE), covariance.matrix());
    } else if (risk instanceof LotCovariance covariance) {
      writeTriangle(out.octet(LOT_COVARIANCE), covariance.matrix());
    } else if (risk instanceof FactorModel model) {
      out.octet(FACTORS).varLong(model.size());
      for (int i = 0; i < model.size(); i++) {
        int asset = i;
        writeRow(out, model.factorCovariance().size(), factor -> model.loading(asset, factor));
      }
      writeTriangle(out, model.factorCovariance());
      writeRow(out, model.size(), model::specificVariance);
    }
  }

  private static @Nullable RiskModel readRisk(Decoder in) {
    int kind = in.octet();
    return switch (kind) {
      case NO_RISK_MODEL -> null;
      case COVARIANCE -> Covariance.of(readRows(in));
      case LOT_COVARIANCE -> LotCovariance.of(readRows(in));
      case FACTORS -> FactorModel.of(readRows(in), readRows(in), readRow(in));
      default -> throw Decoder.unknownKind(kind);
    };
  }

  private static void writeTriangle(Encoder out, SymmetricMatrix matrix) {
    out.varLong(matrix.size());
    for (int i = 0; i < matrix.size(); i++) {
      int row = i;
      writeRow(out, row + 1, column -> matrix.get(row, column));
    }
  }

  private static void writeRow(Encoder out, int length, IntToDoubleFunction entry) {
    out.varLong(length);
    for (int i = 0; i < length; i++) {
      out.compactDouble(entry.applyAsDouble(i));
    }
  }

  private static double[][] readRows(Decoder in) {
    return in.list(MarketFormat::readRow).toArray(double[][]::new);
  }

  private static double[] readRow(Decoder in) {
    double[] row = new double[in.count()];
    Arrays.setAll(row, i -> in.compactDouble());
    return row;
  }
}
