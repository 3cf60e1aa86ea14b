package io.rebalancer.web;

import static java.util.stream.Collectors.joining;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.rebalancer.model.SoldLot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** The cells and lines of a table that is safe to open in a spreadsheet. */
final class Csv {
  /**
   * Matches where a formula could start. Some spreadsheets also split cells at a semicolon, tab or
   * line break.
   */
  private static final Pattern FORMULA =
      Pattern.compile("(?<=^|[;\\t\\r\\n])(?=[\\s\\p{Z}\"]*[=+\\-@＝＋－＠])");

  private Csv() {}

  static <T> HttpResponse<T> download(String fileName, T body) {
    return HttpResponse.ok(body)
        .contentType("text/csv; charset=utf-8")
        .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=" + fileName);
  }

  static String table(List<String> columns, Stream<List<String>> rows) {
    return lines(Stream.concat(Stream.of(columns), rows));
  }

  static String lines(Stream<List<String>> rows) {
    StringBuilder text = new StringBuilder();
    try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180)) {
      csv.printRecords(rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** A user's text, with an apostrophe wherever a formula could start. */
  static String text(@Nullable String text) {
    return text == null ? "" : FORMULA.matcher(text).replaceAll("'");
  }

  static String number(double number) {
    return number(BigDecimal.valueOf(number));
  }

  static String number(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  /** For example "60 of buy-7 (2025-02-05, LONG); 5 (undated, SHORT)". */
  static String taxLots(List<SoldLot> lots) {
    return text(lots.stream().map(Csv::describe).collect(joining("; ")));
  }

  private static String describe(SoldLot lot) {
    return "%s%s (%s, %s)"
        .formatted(
            number(lot.shares()),
            lot.id() == null ? "" : " of " + lot.id(),
            Objects.toString(lot.acquired(), "undated"),
            lot.term());
  }
}
