package io.rebalancer.json;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Side;
import java.io.IOException;

/** Reads and writes one fee or tax rule of a subscription. */
final class ChargeJson {
  private enum ChargeSide {
    BUY,
    SELL,
    BOTH
  }

  private ChargeJson() {}

  static Charge read(JsonField source) {
    source.allowOnly(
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
    ChargeSide sides = source.get("side", side -> side.choice(ChargeSide.class), ChargeSide.BOTH);
    Charge.Builder charge =
        Charge.builder()
            .side(sides == ChargeSide.BOTH ? null : Side.valueOf(sides.name()))
            .symbols(source.find("symbols", symbols -> symbols.items(JsonField::text)))
            .perOrder(source.get("perOrder", JsonField::number, 0.0))
            .perShare(source.get("perShare", JsonField::number, 0.0))
            .rate(source.get("rate", JsonField::fraction, 0.0))
            .power(source.find("power", ChargeJson::power))
            .gainsRate(source.get("gainsRate", JsonField::fraction, 0.0))
            .min(source.get("min", JsonField::number, 0.0))
            .maxRate(source.find("maxRate", JsonField::fraction));
    if (source.has("tiers")) {
      charge.tiers(source.get("tiers").items(ChargeJson::tier));
    }
    return source.build(charge::build);
  }

  private static Charge.Tier tier(JsonField source) {
    source.allowOnly("upTo", "rate");
    Double upTo = source.find("upTo", JsonField::number);
    double rate = source.get("rate").fraction();
    return source.build(() -> new Charge.Tier(upTo, rate));
  }

  private static Charge.Power power(JsonField source) {
    source.allowOnly("coefficient", "exponent", "of");
    double coefficient = source.get("coefficient").number();
    double exponent = source.get("exponent").number();
    Charge.Size of = source.get("of", size -> size.choice(Charge.Size.class), Charge.Size.LOTS);
    return source.build(() -> new Charge.Power(coefficient, exponent, of));
  }

  static void write(DocumentWriter writer, Charge charge) throws IOException {
    writer.text("side", charge.side() == null ? null : charge.side().name());
    writer.texts("symbols", charge.symbols());
    writeUnlessZero(writer, "perOrder", charge.perOrder());
    writeUnlessZero(writer, "perShare", charge.perShare());
    writeUnlessZero(writer, "rate", charge.rate());
    if (!charge.tiers().isEmpty()) {
      writer.objects("tiers", charge.tiers(), ChargeJson::writeTier);
    }
    writer.object("power", charge.power(), ChargeJson::writePower);
    writeUnlessZero(writer, "gainsRate", charge.gainsRate());
    writeUnlessZero(writer, "min", charge.min());
    writer.number("maxRate", charge.maxRate());
  }

  private static void writeUnlessZero(DocumentWriter writer, String field, double amount)
      throws IOException {
    if (amount != 0) {
      writer.number(field, amount);
    }
  }

  private static void writeTier(DocumentWriter writer, Charge.Tier tier) throws IOException {
    writer.number("upTo", tier.upTo());
    writer.number("rate", tier.rate());
  }

  private static void writePower(DocumentWriter writer, Charge.Power power) throws IOException {
    writer.number("coefficient", power.coefficient());
    writer.number("exponent", power.exponent());
    writer.text("of", power.of().name());
  }
}
