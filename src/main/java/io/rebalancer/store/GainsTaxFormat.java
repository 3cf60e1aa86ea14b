package io.rebalancer.store;

import io.rebalancer.book.investor.GainsTaxHistory;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Relief;

/**
 * The stored form of a {@link GainsTaxHistory}. A change needs new versions of both an investor and
 * a model.
 */
final class GainsTaxFormat {
  private GainsTaxFormat() {}

  static Encoder write(Encoder out, GainsTaxHistory history) {
    return out.list(history.changes(), GainsTaxFormat::writeChange);
  }

  static GainsTaxHistory read(Decoder in) {
    return new GainsTaxHistory(in.list(GainsTaxFormat::readChange));
  }

  private static void writeChange(Encoder out, GainsTaxHistory.GainsTaxChange change) {
    out.varLong(change.timestamp())
        .varLong(change.number())
        .optional(change.terms(), GainsTaxFormat::writeGainsTax);
  }

  private static GainsTaxHistory.GainsTaxChange readChange(Decoder in) {
    return new GainsTaxHistory.GainsTaxChange(
        in.varLong(), in.varLong(), in.optional(GainsTaxFormat::readGainsTax));
  }

  private static void writeGainsTax(Encoder out, GainsTax tax) {
    out.compactDouble(tax.shortTermRate())
        .compactDouble(tax.longTermRate())
        .text(tax.relief().name())
        .compactDouble(tax.lossCredit())
        .compactDouble(tax.minLoss())
        .varLong(tax.washSaleDays());
  }

  private static GainsTax readGainsTax(Decoder in) {
    return new GainsTax(
        in.compactDouble(),
        in.compactDouble(),
        Relief.valueOf(in.text()),
        in.compactDouble(),
        in.compactDouble(),
        (int) in.varLong());
  }
}
