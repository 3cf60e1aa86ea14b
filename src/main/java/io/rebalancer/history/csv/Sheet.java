package io.rebalancer.history.csv;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A file as rows of cells, with no empty row. */
public record Sheet(List<Row> rows, char separator) {

  /** In order of preference on a tie, since commas and spaces also occur inside cells. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',', ' ');

  private static final int SAMPLE_LINES = 60;
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\s*(\\[\\s*[\\[{]|\\{\\s*\"|<(!doctype|html|\\?xml))", Pattern.CASE_INSENSITIVE);

  public static Sheet read(TextFile source) {
    String text = CharsetDetector.read(source);
    if (MARKUP.matcher(text).lookingAt()) {
      throw source.refuse("is JSON, XML or a web page, not a table. Save it as CSV.");
    }
    char separator =
        separator(
            source, text.lines().filter(line -> !line.isBlank()).limit(SAMPLE_LINES).toList());
    List<Row> rows;
    try {
      rows = split(text, separator);
    } catch (IOException | UncheckedIOException e) {
      throw source.refuse(
          "has a quotation mark that is never closed: "
              + requireNonNullElse(e.getCause(), e).getMessage());
    }
    if (rows.isEmpty()) {
      throw source.refuse("is empty.");
    }
    return new Sheet(rows, separator);
  }

  /** Picks the separator under which the lines look most like the table that is expected. */
  private static char separator(TextFile source, List<String> lines) {
    char best = ',';
    long most = 0;
    for (char candidate : SEPARATORS) {
      long score = lines.stream().mapToLong(line -> rate(source, line, candidate)).sum();
      if (score > most && (candidate != ' ' || score > 4 * most)) {
        best = candidate;
        most = score;
      }
    }
    return best;
  }

  private static long rate(TextFile source, String line, char separator) {
    try {
      return split(line, separator).stream()
          .filter(row -> row.width() > 1)
          .mapToLong(row -> source.rate(row, separator))
          .sum();
    } catch (IOException | UncheckedIOException e) {
      return 0;
    }
  }

  private static List<Row> split(String text, char separator) throws IOException {
    String table = separator == ' ' ? text.replaceAll("(?m)^ +| +(?= )", "") : text;
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    List<Row> rows = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(table, format)) {
      for (CSVRecord record : parser) {
        Row row =
            new Row(parser.getCurrentLineNumber(), record.stream().map(Cells::clean).toList());
        if (row.width() > 0) {
          rows.add(row);
        }
      }
    }
    return rows;
  }

  /** Swaps rows and columns, for a table that has its dates in the top row. */
  public Sheet transposed(int firstRow) {
    List<Row> table = rows.subList(firstRow, rows.size());
    Row top = table.get(0);
    return new Sheet(
        IntStream.range(0, top.width())
            .mapToObj(
                column -> new Row(top.line(), table.stream().map(row -> row.cell(column)).toList()))
            .toList(),
        separator);
  }
}
