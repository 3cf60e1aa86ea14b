package io.rebalancer.json;

import io.rebalancer.model.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The limits of a subscription. */
final class LimitsJson {
  private LimitsJson() {}

  static Limits read(JsonField source) {
    source.allowOnly(
        "maxWeight",
        "minWeight",
        "maxPositions",
        "maxCash",
        "maxTurnover",
        "minTradeValue",
        "groups",
        "exclude",
        "locked");
    Limits.Builder limits =
        Limits.builder()
            .maxWeight(source.find("maxWeight", JsonField::number))
            .minWeight(source.find("minWeight", JsonField::number))
            .maxPositions(source.find("maxPositions", LimitsJson::count))
            .maxCash(source.find("maxCash", JsonField::number))
            .maxTurnover(source.find("maxTurnover", JsonField::number))
            .minTradeValue(source.find("minTradeValue", JsonField::number))
            .groups(source.get("groups", groups -> groups.members(LimitsJson::band), Map.of()))
            .exclude(source.get("exclude", symbols -> symbols.items(JsonField::text), List.of()))
            .locked(source.get("locked", symbols -> symbols.items(JsonField::text), List.of()));
    return source.build(limits::build);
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

  static void write(DocumentWriter writer, Limits limits) throws IOException {
    writer.number("maxWeight", limits.maxWeight());
    writer.number("minWeight", limits.minWeight());
    writer.number("maxPositions", limits.maxPositions());
    writer.number("maxCash", limits.maxCash());
    writer.number("maxTurnover", limits.maxTurnover());
    writer.number("minTradeValue", limits.minTradeValue());
    if (!limits.groups().isEmpty()) {
      writer.object("groups", limits.groups(), LimitsJson::writeGroups);
    }
    writer.texts("exclude", limits.exclude().isEmpty() ? null : limits.exclude());
    writer.texts("locked", limits.locked().isEmpty() ? null : limits.locked());
  }

  private static void writeGroups(DocumentWriter writer, Map<String, Limits.Band> groups)
      throws IOException {
    for (Map.Entry<String, Limits.Band> group : groups.entrySet()) {
      writer.object(group.getKey(), group.getValue(), LimitsJson::writeBand);
    }
  }

  private static void writeBand(DocumentWriter writer, Limits.Band band) throws IOException {
    writer.number("min", band.min());
    writer.number("max", band.max());
  }
}
