package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.Sheet;
import io.rebalancer.history.csv.TextFile;
import io.rebalancer.model.InvalidInputException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A broker's file that is being read, with the user's options and the log. */
record ImportSource(BrokerFile file, ImportOptions options, ImportLog log) implements TextFile {

  private static final int MAX_LINES = 500_000;
  private static final int LONGEST_LINE = 1 << 20;
  private static final int MAX_CELLS = 8_000_000;
  private static final int LONGEST_EXCERPT = 70;

  @Override
  public byte[] bytes() {
    byte[] bytes = file.content();
    if (bytes.length > BrokerFile.MAX_BYTES) {
      throw refuse(
          "is larger than " + (BrokerFile.MAX_BYTES >> 20) + " MiB. Split it into several files.");
    }
    int[] counts = new int[256];
    int line = 0;
    for (byte b : bytes) {
      counts[b & 0xFF]++;
      line = b == '\n' || b == '\r' ? 0 : line + 1;
      if (line > LONGEST_LINE) {
        throw refuse("has a line of more than 1 MiB, so it is not a table.");
      }
    }
    if (Math.max(counts['\n'], counts['\r']) > MAX_LINES
        || counts[','] + counts[';'] + counts['\t'] + counts['|'] > MAX_CELLS) {
      throw refuse("has more than 500,000 lines or 8 million cells. Split it into several files.");
    }
    return bytes;
  }

  @Override
  public @Nullable Charset encoding() {
    return options.encoding();
  }

  @Override
  public boolean isHeader(String cell) {
    return Phrase.of(cell).isKnown();
  }

  /** Known headers count most, and then numbers. A space never separates, since names have them. */
  @Override
  public long rate(Row row, char separator) {
    if (separator == ' ' || row.width() > FileOutline.WIDEST) {
      return 0;
    }
    Predicate<String> whole =
        cell -> cell.chars().noneMatch(c -> c == ';' || c == '\t' || c == '|');
    long headers = row.count(cell -> whole.test(cell) && isHeader(cell));
    return 1
        + (headers > 1 ? 100 * headers : 0)
        + row.count(AmountReader::isNumber)
        - 2 * row.count(whole.negate());
  }

  @Override
  public void note(String message) {
    note(0, message);
  }

  void note(long line, String message) {
    log.note(new ImportNote(file.name(), line, null, message));
  }

  void noteLeftOut(Row row, String why) {
    note(row.line(), "left out, " + why + ": " + excerpt(row));
  }

  @Override
  public InvalidInputException refuse(String message) {
    return ImportLog.fault(message);
  }

  /** The rows, with full-width letters made plain, and without a spreadsheet's "sep=;". */
  List<Row> rows() {
    return Sheet.read(this).rows().stream()
        .filter(row -> row.width() > 1 || !row.cell(0).matches("(?i)sep=.?"))
        .map(
            row ->
                row.cells().stream().anyMatch(ImportSource::isFullWidth)
                    ? new Row(row.line(), row.cells().stream().map(Cells::toHalfWidth).toList())
                    : row)
        .toList();
  }

  private static boolean isFullWidth(String cell) {
    return !cell.isEmpty() && cell.charAt(0) > '\uFF00' && cell.charAt(0) < '\uFF5F';
  }

  /** The file's name without its folder and extension. */
  String stem() {
    String name =
        file.name()
            .substring(Math.max(file.name().lastIndexOf('/'), file.name().lastIndexOf('\\')) + 1);
    return Cells.clean(name).replaceFirst("(?i)(?<=.)\\.(csv|tsv|tab|txt|dat|xls)$", "");
  }

  static String excerpt(Row row) {
    String text =
        row.cells().stream()
            .filter(cell -> !Cells.isMissing(cell))
            .collect(Collectors.joining(", "));
    return '"'
        + (text.length() > LONGEST_EXCERPT ? text.substring(0, LONGEST_EXCERPT) + "..." : text)
        + '"';
  }
}
