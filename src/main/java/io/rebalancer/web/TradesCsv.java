package io.rebalancer.web;

import static java.util.stream.Collectors.joining;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Trade;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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

  private static final List<String> COLUMNS =
      List.of("investorId", "symbol", "side", "lots", "shares", "value", "fee", "tax");
  private static final List<String> GAINS_COLUMNS = List.of("realisedGain", "taxLots");

  private TradesCsv() {}

  static String write(Allocation allocation) {
    boolean taxesGains = allocation.figures() != null && allocation.figures().gainsTax() != null;
    StringBuilder text = new StringBuilder();
    try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180)) {
      csv.printRecord(
          Stream.concat(COLUMNS.stream(), taxesGains ? GAINS_COLUMNS.stream() : Stream.of()));
      for (Trade trade : allocation.trades()) {
        Stream<String> cells =
            Stream.of(
                escapeFormulas(allocation.investorId()),
                escapeFormulas(trade.symbol()),
                trade.side().name(),
                plain(trade.lots()),
                plain(trade.shares()),
                plain(trade.value()),
                plain(trade.fee()),
                plain(trade.tax()));
        csv.printRecord(taxesGains ? Stream.concat(cells, gainsCells(trade.taxLots())) : cells);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static Stream<String> gainsCells(List<SoldLot> lots) {
    BigDecimal gain =
        lots.stream()
            .map(lot -> BigDecimal.valueOf(lot.gain()))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return Stream.of(
        plain(gain.doubleValue()),
        escapeFormulas(lots.stream().map(TradesCsv::describe).collect(joining("; "))));
  }

  /** For example "60 of buy-7 (2025-02-05, LONG)". */
  private static String describe(SoldLot lot) {
    return "%s%s (%s, %s)"
        .formatted(
            plain(lot.shares()),
            lot.id() == null ? "" : " of " + lot.id(),
            Objects.toString(lot.acquired(), "undated"),
            lot.term());
  }

  static String escapeFormulas(String name) {
    return FORMULA.matcher(name).replaceAll("'");
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
