package io.rebalancer.json;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Map;

/** Reads and writes a subscription's {@code gainsTax}, tax lots and {@code lossSales}. */
final class TaxJson {
  private TaxJson() {}

  static GainsTax readTerms(JsonField source) {
    source.allowOnly(
        "shortTermRate", "longTermRate", "relief", "lossCredit", "minLoss", "washSaleDays");
    double shortTerm = source.get("shortTermRate").fraction();
    double longTerm = source.get("longTermRate", JsonField::fraction, shortTerm);
    Relief relief = source.get("relief", name -> name.choice(Relief.class), Relief.FIFO);
    double lossCredit = source.get("lossCredit", JsonField::fraction, 1.0);
    double minLoss = source.get("minLoss", JsonField::fraction, 0.0);
    if (lossCredit != 0 && !source.has("washSaleDays")) {
      throw source
          .get("washSaleDays")
          .mustBe("stated unless lossCredit is 0: 30 in the US, or 0 for no wash-sale rule");
    }
    long days = source.get("washSaleDays", JsonField::whole, 0L);
    if (days != (int) days) {
      throw source.get("washSaleDays").mustBe("a number of days, such as 30");
    }
    return source.build(
        () -> new GainsTax(shortTerm, longTerm, relief, lossCredit, minLoss, (int) days));
  }

  static void writeTerms(DocumentWriter writer, GainsTax terms) throws IOException {
    writer.number("shortTermRate", terms.shortTermRate());
    writer.number("longTermRate", terms.longTermRate());
    writer.text("relief", terms.relief().name());
    writer.number("lossCredit", terms.lossCredit());
    writer.number("minLoss", terms.minLoss());
    writer.whole("washSaleDays", terms.washSaleDays());
  }

  static TaxLot readLot(JsonField source) {
    source.allowOnly("id", "shares", "costBasis", "acquired", "heldSince");
    String id = source.find("id", JsonField::text);
    double shares = source.get("shares").number();
    Double costBasis = source.find("costBasis", JsonField::number);
    LocalDate acquired = source.find("acquired", JsonField::date);
    LocalDate heldSince = source.find("heldSince", JsonField::date);
    return source.build(() -> new TaxLot(id, shares, costBasis, acquired, heldSince));
  }

  static void writeLot(DocumentWriter writer, TaxLot lot) throws IOException {
    writer.text("id", lot.id());
    writer.number("shares", lot.shares());
    writer.number("costBasis", lot.costBasis());
    writer.date("acquired", lot.acquired());
    writer.date("heldSince", lot.heldSince());
  }

  static void writeLossSales(DocumentWriter writer, Map<String, LocalDate> sales)
      throws IOException {
    for (Map.Entry<String, LocalDate> sale : sales.entrySet()) {
      writer.date(sale.getKey(), sale.getValue());
    }
  }
}
