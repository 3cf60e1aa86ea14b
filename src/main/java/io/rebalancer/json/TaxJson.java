package io.rebalancer.json;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.WashableLoss;
import java.io.IOException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Map;

/** Reads and writes a subscription's {@code gainsTax}, tax lots and past losses. */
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

  static WashableLoss readLoss(JsonField source) {
    source.allowOnly("symbol", "activityId", "lotId", "sold", "shares", "loss", "daysHeld");
    String symbol = source.get("symbol").text();
    String activityId = source.find("activityId", JsonField::text);
    String lotId = source.find("lotId", JsonField::text);
    OffsetDateTime sold = readLocalTime(source.get("sold"));
    double shares = source.get("shares").number();
    double loss = source.get("loss").number();
    long daysHeld = source.get("daysHeld", JsonField::whole, 0L);
    return source.build(
        () -> new WashableLoss(symbol, activityId, lotId, sold, shares, loss, daysHeld));
  }

  private static OffsetDateTime readLocalTime(JsonField source) {
    OffsetDateTime time = source.isText() ? Timestamps.parseWithOffset(source.text()) : null;
    if (time == null) {
      throw source.mustBe("a date, or a time such as 2026-03-16T15:30:00-04:00");
    }
    return time;
  }

  static void writeLoss(DocumentWriter writer, WashableLoss loss) throws IOException {
    writer.text("symbol", loss.symbol());
    writer.text("activityId", loss.activityId());
    writer.text("lotId", loss.lotId());
    writer.text("sold", DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(loss.sold()));
    writer.number("shares", loss.shares());
    writer.number("loss", loss.loss());
    writer.whole("daysHeld", loss.daysHeld());
  }

  static void writeLossSales(DocumentWriter writer, Map<String, LocalDate> sales)
      throws IOException {
    for (Map.Entry<String, LocalDate> sale : sales.entrySet()) {
      writer.date(sale.getKey(), sale.getValue());
    }
  }
}
