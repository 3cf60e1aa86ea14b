package io.rebalancer.json;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Side;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.SymbolListLimit;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads and writes a subscription's limits: a field for each row of the table of limits. */
final class LimitsJson {
  private static final String[] FIELDS =
      Stream.of(
              NumericLimit.ALL.stream().map(NumericLimit::field),
              BandLimit.ALL.stream().map(BandLimit::field),
              SymbolListLimit.ALL.stream().map(SymbolListLimit::field),
              Stream.of("assets", "only", "perYear"))
          .flatMap(fields -> fields)
          .toArray(String[]::new);

  private LimitsJson() {}

  static Limits read(JsonField source) {
    source.allowOnly(FIELDS);
    Limits.Builder builder = Limits.builder();
    for (NumericLimit limit : NumericLimit.ALL) {
      if (source.has(limit.field())) {
        limit.set(builder, number(limit, source.get(limit.field())));
      }
    }
    for (BandLimit limit : BandLimit.ALL) {
      if (source.has(limit.field())) {
        limit.set(builder, source.get(limit.field()).members(LimitsJson::band));
      }
    }
    for (SymbolListLimit limit : SymbolListLimit.ALL) {
      if (source.has(limit.field())) {
        limit.set(builder, source.get(limit.field()).items(JsonField::text));
      }
    }
    builder
        .assets(source.get("assets", bands -> bands.members(LimitsJson::assetBand), Map.of()))
        .only(source.find("only", side -> side.choice(Side.class)))
        .perYear(source.get("perYear", LimitsJson::perYear, Limits.PerYear.NONE));
    return source.build(builder::build);
  }

  private static double number(NumericLimit limit, JsonField source) {
    return switch (limit.unit()) {
      case FRACTION, MONEY -> source.number();
      case POSITIONS -> count(source);
    };
  }

  private static int count(JsonField source) {
    long count = source.whole();
    if (count < 0) {
      throw source.mustBe("0 or more");
    }
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  private static Limits.Band band(JsonField source) {
    source.allowOnly("min", "max");
    double min = source.get("min", JsonField::number, 0.0);
    double max = source.get("max", JsonField::number, 1.0);
    return source.build(() -> new Limits.Band(min, max));
  }

  private static Limits.AssetBand assetBand(JsonField source) {
    source.allowOnly("min", "max");
    double min = source.get("min", JsonField::number, 0.0);
    Double max = source.find("max", JsonField::number);
    return source.build(() -> new Limits.AssetBand(min, max));
  }

  private static Limits.PerYear perYear(JsonField source) {
    source.allowOnly("fees", "taxes", "turnover");
    Double fees = source.find("fees", JsonField::number);
    Double taxes = source.find("taxes", JsonField::number);
    Double turnover = source.find("turnover", JsonField::number);
    return source.build(() -> new Limits.PerYear(fees, taxes, turnover));
  }

  static void write(DocumentWriter writer, Limits limits) throws IOException {
    for (NumericLimit limit : NumericLimit.ALL) {
      writer.number(limit.field(), limit.get(limits));
    }
    for (BandLimit limit : BandLimit.ALL) {
      Map<String, Limits.Band> bands = limit.get(limits);
      writer.object(limit.field(), bands.isEmpty() ? null : bands, LimitsJson::writeBands);
    }
    for (SymbolListLimit limit : SymbolListLimit.ALL) {
      List<String> symbols = limit.get(limits);
      writer.texts(limit.field(), symbols.isEmpty() ? null : symbols);
    }
    writer.object(
        "assets", limits.assets().isEmpty() ? null : limits.assets(), LimitsJson::writeAssetBands);
    writer.text("only", limits.only() == null ? null : limits.only().name());
    writer.object(
        "perYear",
        limits.perYear().equals(Limits.PerYear.NONE) ? null : limits.perYear(),
        LimitsJson::writePerYear);
  }

  private static void writeAssetBands(DocumentWriter writer, Map<String, Limits.AssetBand> bands)
      throws IOException {
    for (Map.Entry<String, Limits.AssetBand> entry : bands.entrySet()) {
      writer.object(
          entry.getKey(),
          entry.getValue(),
          (nested, band) -> {
            nested.number("min", band.min());
            nested.number("max", band.max());
          });
    }
  }

  private static void writePerYear(DocumentWriter writer, Limits.PerYear perYear)
      throws IOException {
    writer.number("fees", perYear.fees());
    writer.number("taxes", perYear.taxes());
    writer.number("turnover", perYear.turnover());
  }

  private static void writeBands(DocumentWriter writer, Map<String, Limits.Band> bands)
      throws IOException {
    for (Map.Entry<String, Limits.Band> band : bands.entrySet()) {
      writer.object(band.getKey(), band.getValue(), LimitsJson::writeBand);
    }
  }

  private static void writeBand(DocumentWriter writer, Limits.Band band) throws IOException {
    writer.number("min", band.min());
    writer.number("max", band.max());
  }
}
