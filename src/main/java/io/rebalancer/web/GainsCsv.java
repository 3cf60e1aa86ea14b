package io.rebalancer.web;

import static io.rebalancer.web.TradesCsv.escapeFormulas;

import io.rebalancer.book.ledger.RealisedGain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Realised gains as a table that is safe to open in a spreadsheet. */
final class GainsCsv {
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180
          .builder()
          .setHeader(
              "investorId",
              "symbol",
              "lotId",
              "activityId",
              "acquired",
              "sold",
              "shares",
              "proceeds",
              "basis",
              "disallowedLoss",
              "gain",
              "term")
          .get();

  private GainsCsv() {}

  static String write(String investorId, List<RealisedGain> gains) {
    StringBuilder text = new StringBuilder();
    try (CSVPrinter csv = new CSVPrinter(text, FORMAT)) {
      for (RealisedGain gain : gains) {
        GainsResponse.GainRow row = GainsResponse.GainRow.of(gain);
        csv.printRecord(
            escapeFormulas(investorId),
            escapeFormulas(row.symbol()),
            escapeFormulas(row.lotId()),
            escapeFormulas(row.activityId()),
            row.acquired(),
            row.sold(),
            row.shares().toPlainString(),
            row.proceeds().toPlainString(),
            row.basis().toPlainString(),
            row.disallowedLoss().toPlainString(),
            row.gain().toPlainString(),
            row.term());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
