package io.rebalancer.json;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Side;
import java.io.IOException;

/** A fee or tax rule of a subscription. */
final class ChargeJson {
  private enum Sides {
    BUY,
    SELL,
    BOTH
  }

  private ChargeJson() {}

  static Charge read(JsonField node) {
    node.allow(
        "side",
        "symbols",
        "perOrder",
        "perShare",
        "rate",
        "tiers",
        "power",
        "gainsRate",
        "min",
        "maxRate");
    Sides sides = node.get("side", side -> side.choice(Sides.class), Sides.BOTH);
    Charge.Builder rule =
        Charge.builder()
            .side(sides == Sides.BOTH ? null : Side.valueOf(sides.name()))
            .symbols(node.find("symbols", symbols -> symbols.items(JsonField::text)))
            .perOrder(node.get("perOrder", JsonField::number, 0.0))
            .perShare(node.get("perShare", JsonField::number, 0.0))
            .rate(node.get("rate", JsonField::number, 0.0))
            .power(node.find("power", ChargeJson::power))
            .gainsRate(node.get("gainsRate", JsonField::number, 0.0))
            .min(node.get("min", JsonField::number, 0.0))
            .maxRate(node.find("maxRate", JsonField::number));
    if (node.has("tiers")) {
      rule.tiers(node.get("tiers").items(ChargeJson::tier));
    }
    return node.build(rule::build);
  }

  private static Charge.Tier tier(JsonField node) {
    node.allow("upTo", "rate");
    Double upTo = node.find("upTo", JsonField::number);
    double rate = node.get("rate").number();
    return node.build(() -> new Charge.Tier(upTo, rate));
  }

  private static Charge.Power power(JsonField node) {
    node.allow("coefficient", "exponent", "of");
    double coefficient = node.get("coefficient").number();
    double exponent = node.get("exponent").number();
    Charge.Size of = node.get("of", size -> size.choice(Charge.Size.class), Charge.Size.LOTS);
    return node.build(() -> new Charge.Power(coefficient, exponent, of));
  }

  static void write(DocumentWriter out, Charge rule) throws IOException {
    out.text("side", rule.side() == null ? null : rule.side().name());
    out.texts("symbols", rule.symbols());
    writePart(out, "perOrder", rule.perOrder());
    writePart(out, "perShare", rule.perShare());
    writePart(out, "rate", rule.rate());
    if (!rule.tiers().isEmpty()) {
      out.objects("tiers", rule.tiers(), ChargeJson::writeTier);
    }
    out.object("power", rule.power(), ChargeJson::writePower);
    writePart(out, "gainsRate", rule.gainsRate());
    writePart(out, "min", rule.min());
    out.number("maxRate", rule.maxRate());
  }

  private static void writePart(DocumentWriter out, String field, double part) throws IOException {
    if (part != 0) {
      out.number(field, part);
    }
  }

  private static void writeTier(DocumentWriter out, Charge.Tier tier) throws IOException {
    out.number("upTo", tier.upTo());
    out.number("rate", tier.rate());
  }

  private static void writePower(DocumentWriter out, Charge.Power power) throws IOException {
    out.number("coefficient", power.coefficient());
    out.number("exponent", power.exponent());
    out.text("of", power.of().name());
  }
}
