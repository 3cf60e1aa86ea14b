package io.rebalancer.json;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Side;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.SideLimit;
import io.rebalancer.model.limit.SymbolListLimit;
import io.rebalancer.model.limit.YearlyLimit;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes a subscription's limits: a field for each row of the table of limits. */
final class LimitsJson {
  private static final String[] FIELDS =
      Stream.of(
              NumericLimit.ALL.stream().map(NumericLimit::field),
              BandLimit.ALL.stream().map(BandLimit::field),
              SymbolListLimit.ALL.stream().map(SymbolListLimit::field),
              SideLimit.ALL.stream().map(SideLimit::field),
              Stream.of(YearlyLimit.PARENT_FIELD))
          .flatMap(fields -> fields)
          .toArray(String[]::new);

  private static final String[] YEARLY_FIELDS =
      YearlyLimit.ALL.stream().map(YearlyLimit::field).toArray(String[]::new);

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
    for (SideLimit limit : SideLimit.ALL) {
      limit.set(builder, source.find(limit.field(), side -> side.choice(Side.class)));
    }
    builder.perYear(source.get(YearlyLimit.PARENT_FIELD, LimitsJson::perYear, Limits.PerYear.NONE));
    return source.build(builder::build);
  }

  private static double number(NumericLimit limit, JsonField source) {
    return switch (limit.unit()) {
      case FRACTION -> source.fraction();
      case MONEY -> source.number();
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

  private static Limits.AssetBand band(JsonField source) {
    source.allowOnly("min", "max");
    double min = source.get("min", JsonField::fraction, 0.0);
    Double max = source.find("max", JsonField::fraction);
    return source.build(() -> new Limits.AssetBand(min, max));
  }

  private static Limits.PerYear perYear(JsonField source) {
    source.allowOnly(YEARLY_FIELDS);
    Map<YearlyLimit, @Nullable Double> budgets = new EnumMap<>(YearlyLimit.class);
    YearlyLimit.ALL.forEach(
        limit -> budgets.put(limit, source.find(limit.field(), JsonField::number)));
    return source.build(() -> YearlyLimit.collect(budgets::get));
  }

  static void write(DocumentWriter writer, Limits limits) throws IOException {
    for (NumericLimit limit : NumericLimit.ALL) {
      writer.number(limit.field(), limit.get(limits));
    }
    for (BandLimit limit : BandLimit.ALL) {
      Map<String, Limits.AssetBand> bands = limit.get(limits);
      writer.object(limit.field(), bands.isEmpty() ? null : bands, LimitsJson::writeBands);
    }
    for (SymbolListLimit limit : SymbolListLimit.ALL) {
      List<String> symbols = limit.get(limits);
      writer.texts(limit.field(), symbols.isEmpty() ? null : symbols);
    }
    for (SideLimit limit : SideLimit.ALL) {
      Side side = limit.get(limits);
      writer.text(limit.field(), side == null ? null : side.name());
    }
    if (!limits.perYear().equals(Limits.PerYear.NONE)) {
      writer.object(YearlyLimit.PARENT_FIELD, limits.perYear(), LimitsJson::writePerYear);
    }
  }

  private static void writePerYear(DocumentWriter writer, Limits.PerYear budgets)
      throws IOException {
    for (YearlyLimit limit : YearlyLimit.ALL) {
      writer.number(limit.field(), limit.get(budgets));
    }
  }

  private static void writeBands(DocumentWriter writer, Map<String, Limits.AssetBand> bands)
      throws IOException {
    for (Map.Entry<String, Limits.AssetBand> band : bands.entrySet()) {
      writer.object(band.getKey(), band.getValue(), LimitsJson::writeBand);
    }
  }

  private static void writeBand(DocumentWriter writer, Limits.AssetBand band) throws IOException {
    writer.number("min", band.min());
    writer.number("max", band.max());
  }
}
