package io.rebalancer.web;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Trade;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** An allocation's trades as a table that is safe to open in a spreadsheet. */
final class TradesCsv {
  /**
   * Matches where a formula could start. Some spreadsheets also split cells at a semicolon, tab or
   * line break.
   */
  private static final Pattern FORMULA =
      Pattern.compile("(?<=^|[;\\t\\r\\n])(?=[\\s\\p{Z}\"]*[=+\\-@＝＋－＠])");

  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180
          .builder()
          .setHeader("investorId", "symbol", "side", "lots", "shares", "value", "fee", "tax")
          .get();

  private TradesCsv() {}

  static String write(Allocation allocation) {
    StringBuilder text = new StringBuilder();
    try (CSVPrinter csv = new CSVPrinter(text, FORMAT)) {
      for (Trade trade : allocation.trades()) {
        csv.printRecord(
            escapeFormulas(allocation.investorId()),
            escapeFormulas(trade.symbol()),
            trade.side(),
            plain(trade.lots()),
            plain(trade.shares()),
            plain(trade.value()),
            plain(trade.fee()),
            plain(trade.tax()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static String escapeFormulas(String name) {
    return FORMULA.matcher(name).replaceAll("'");
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
