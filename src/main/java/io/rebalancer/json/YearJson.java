package io.rebalancer.json;

import io.rebalancer.model.YearToDate;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.MonthDay;

/** Reads and writes a subscription's {@code yearToDate} and {@code yearStart}. */
final class YearJson {
  private YearJson() {}

  static YearToDate readTotals(JsonField source) {
    source.allowOnly("fees", "taxes", "turnover", "realisedGain");
    double fees = source.get("fees", JsonField::number, 0.0);
    double taxes = source.get("taxes", JsonField::number, 0.0);
    double turnover = source.get("turnover", JsonField::number, 0.0);
    double realisedGain = source.get("realisedGain", JsonField::number, 0.0);
    return source.build(() -> new YearToDate(fees, taxes, turnover, realisedGain));
  }

  static void writeTotals(DocumentWriter writer, YearToDate totals, boolean countsGains)
      throws IOException {
    writer.number("fees", totals.fees());
    writer.number("taxes", totals.taxes());
    writer.number("turnover", totals.turnover());
    if (countsGains || totals.realisedGain() != 0) {
      writer.number("realisedGain", totals.realisedGain());
    }
  }

  static MonthDay readStart(JsonField source) {
    try {
      return MonthDay.parse("--" + source.text());
    } catch (DateTimeException e) {
      throw source.mustBe("a month and a day, such as \"04-06\" for 6 April");
    }
  }

  /** ISO 8601 writes "--04-06", of which a document has the last five characters. */
  static String formatStart(MonthDay start) {
    return start.toString().substring(2);
  }
}
