package io.rebalancer.json;

import io.rebalancer.model.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The limits of a subscription. */
final class LimitsJson {
  private LimitsJson() {}

  static Limits read(JsonField node) {
    node.allow(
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
            .maxWeight(node.find("maxWeight", JsonField::number))
            .minWeight(node.find("minWeight", JsonField::number))
            .maxPositions(node.find("maxPositions", LimitsJson::count))
            .maxCash(node.find("maxCash", JsonField::number))
            .maxTurnover(node.find("maxTurnover", JsonField::number))
            .minTradeValue(node.find("minTradeValue", JsonField::number))
            .groups(node.get("groups", groups -> groups.members(LimitsJson::band), Map.of()))
            .exclude(node.get("exclude", symbols -> symbols.items(JsonField::text), List.of()))
            .locked(node.get("locked", symbols -> symbols.items(JsonField::text), List.of()));
    return node.build(limits::build);
  }

  private static int count(JsonField node) {
    long count = node.whole();
    if (count < 0) {
      throw node.mustBe("0 or more");
    }
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  private static Limits.Band band(JsonField node) {
    node.allow("min", "max");
    double min = node.get("min", JsonField::number, 0.0);
    double max = node.get("max", JsonField::number, 1.0);
    return node.build(() -> new Limits.Band(min, max));
  }

  static void write(DocumentWriter out, Limits limits) throws IOException {
    out.number("maxWeight", limits.maxWeight());
    out.number("minWeight", limits.minWeight());
    out.number("maxPositions", limits.maxPositions());
    out.number("maxCash", limits.maxCash());
    out.number("maxTurnover", limits.maxTurnover());
    out.number("minTradeValue", limits.minTradeValue());
    if (!limits.groups().isEmpty()) {
      out.object("groups", limits.groups(), LimitsJson::writeGroups);
    }
    out.texts("exclude", limits.exclude().isEmpty() ? null : limits.exclude());
    out.texts("locked", limits.locked().isEmpty() ? null : limits.locked());
  }

  private static void writeGroups(DocumentWriter out, Map<String, Limits.Band> groups)
      throws IOException {
    for (Map.Entry<String, Limits.Band> group : groups.entrySet()) {
      out.object(group.getKey(), group.getValue(), LimitsJson::writeBand);
    }
  }

  private static void writeBand(DocumentWriter out, Limits.Band band) throws IOException {
    out.number("min", band.min());
    out.number("max", band.max());
  }
}
