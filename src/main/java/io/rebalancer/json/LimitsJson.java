package io.rebalancer.json;

import io.rebalancer.model.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The limits of a subscription. */
final class LimitsJson {
  private LimitsJson() {}

  static Limits read(Node node) {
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
            .maxWeight(node.find("maxWeight", Node::number))
            .minWeight(node.find("minWeight", Node::number))
            .maxPositions(node.find("maxPositions", LimitsJson::count))
            .maxCash(node.find("maxCash", Node::number))
            .maxTurnover(node.find("maxTurnover", Node::number))
            .minTradeValue(node.find("minTradeValue", Node::number))
            .groups(node.get("groups", groups -> groups.members(LimitsJson::band), Map.of()))
            .exclude(node.get("exclude", symbols -> symbols.items(Node::text), List.of()))
            .locked(node.get("locked", symbols -> symbols.items(Node::text), List.of()));
    return node.build(limits::build);
  }

  private static int count(Node node) {
    long count = node.whole();
    if (count < 0) {
      throw node.mustBe("0 or more");
    }
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  private static Limits.Band band(Node node) {
    node.allow("min", "max");
    double min = node.get("min", Node::number, 0.0);
    double max = node.get("max", Node::number, 1.0);
    return node.build(() -> new Limits.Band(min, max));
  }

  static void write(Output out, Limits limits) throws IOException {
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

  private static void writeGroups(Output out, Map<String, Limits.Band> groups) throws IOException {
    for (Map.Entry<String, Limits.Band> group : groups.entrySet()) {
      out.object(group.getKey(), group.getValue(), LimitsJson::writeBand);
    }
  }

  private static void writeBand(Output out, Limits.Band band) throws IOException {
    out.number("min", band.min());
    out.number("max", band.max());
  }
}
