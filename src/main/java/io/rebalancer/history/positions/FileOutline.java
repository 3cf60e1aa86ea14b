package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.FilePart.PartKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts a file into its tables, by finding the rows that are headers. */
final class FileOutline {

  static final int WIDEST = 500;
  private static final int MAX_TEXT_CELLS = 300_000;
  private static final Set<String> TAGS = Set.of("header", "data", "total", "subtotal", "notes");
  private static final Pattern TRADE =
      Pattern.compile(
          "(?i)sell|sold|sale|dividend|reinvestment|verkauf|vente|vendita|venta|verkoop|sälj|salg|you (bought|sold).*");
  private static final Pattern PURCHASE =
      Pattern.compile("(?i)buy|bought|kauf|achat|acquisto|compra|koop|köp|kjøp");

  private final List<Row> rows;
  private final Map<String, String> userColumns;
  private final Map<List<String>, TableHeader> headers = new HashMap<>();
  private final List<FilePart> parts = new ArrayList<>();

  private int textCells;

  private FileOutline(List<Row> rows, Map<String, String> userColumns) {
    this.rows = rows;
    this.userColumns = userColumns;
    TableHeader none = header(List.of());
    parts.add(new FilePart(PartKind.SUMMARY, 0, none, none, new ArrayList<>()));
  }

  /** Tables with the same headers share one {@link TableHeader}. */
  static List<FilePart> of(List<Row> rows, Map<String, String> userColumns) {
    for (Row row : rows) {
      if (row.width() > WIDEST) {
        throw ImportLog.fault("has more than " + WIDEST + " columns in line " + row.line() + ".");
      }
    }
    FileOutline outline = new FileOutline(rows, userColumns);
    if (rows.stream().anyMatch(row -> row.cell(1).equalsIgnoreCase("header"))) {
      outline.cutAtTags();
    } else {
      outline.cutAtHeaders();
    }
    List<FilePart> parts = outline.parts.stream().map(FileOutline::checkedForTrades).toList();
    if (parts.stream().anyMatch(part -> part.kind() == PartKind.POSITIONS)) {
      return parts;
    }
    // A user who names the column of shares overrules the signs of a history.
    return parts.stream()
        .map(
            part ->
                part.header().chosen().contains(ColumnRole.SHARES) && part.header().listsPositions()
                    ? part.as(PartKind.POSITIONS)
                    : part)
        .toList();
  }

  /** In a tagged file, each row starts with its table's name and with Header, Data or Total. */
  private void cutAtTags() {
    for (Row row : rows) {
      String tag = row.cell(1).toLowerCase(Locale.ROOT);
      List<String> cells = new ArrayList<>(row.cells());
      if (TAGS.contains(tag)) {
        cells.set(0, "");
        cells.set(1, tag.endsWith("total") ? "Total" : "");
      }
      if (!tag.equals("header")) {
        last().rows().add(new Row(row.line(), cells));
        continue;
      }
      TableHeader header = header(cells);
      Phrase title = Phrase.of(row.cell(0));
      if (header.listsPositions()) {
        boolean held =
            title.has(Meaning.HOLDING, Meaning.LOT) && !isHistory(title) && !header.listsHistory();
        start(held ? PartKind.POSITIONS : PartKind.HISTORY, row.line(), header);
      } else {
        start(
            isHistory(title) || header.has(ColumnRole.SYMBOL) ? PartKind.HISTORY : PartKind.SUMMARY,
            row.line(),
            header);
      }
    }
  }

  private void cutAtHeaders() {
    int next = 0;
    while (next < rows.size()) {
      Row row = rows.get(next++);
      if (!isAllText(row)) {
        if (endsNestedLots(row)) {
          start(PartKind.POSITIONS, row.line(), last().outer());
        }
        last().rows().add(row);
        continue;
      }
      TableHeader header = header(row.cells());
      Row below = next < rows.size() ? rows.get(next) : new Row(0, List.of());
      if (isAllText(below) && isBetterStacked(row, below)) {
        header = stacked(row, below);
        next++;
      }
      boolean history = header.listsHistory() || (!header.isValuedToday() && followsHistoryTitle());
      if (header.listsPositions()) {
        start(history ? PartKind.HISTORY : PartKind.POSITIONS, row.line(), header);
      } else if (startsOtherTable(row, header, below)) {
        start(history ? PartKind.HISTORY : PartKind.SUMMARY, row.line(), header);
      } else {
        last().rows().add(row);
      }
    }
  }

  /** After a position's lots, which have their own header, the next position has none. */
  private boolean endsNestedLots(Row row) {
    TableHeader outer = last().outer();
    if (outer.equals(last().header()) || row.cells().stream().anyMatch(FileDates::isWrittenDate)) {
      return false;
    }
    boolean named =
        Stream.of(ColumnRole.SYMBOL, ColumnRole.ISIN, ColumnRole.NAME)
            .map(role -> row.cell(outer.column(role)))
            .anyMatch(
                cell ->
                    !Cells.isMissing(cell)
                        && !AmountReader.isNumber(cell)
                        && !RowShape.isUndated(cell));
    return named && row.cells().stream().anyMatch(AmountReader::isNumber);
  }

  private static boolean startsOtherTable(Row row, TableHeader header, Row below) {
    long filled = row.count(cell -> !cell.isEmpty());
    return header.knownColumns()
            >= (filled > 2 && AmountReader.hasDigit(below.cell(header.column(ColumnRole.ACCOUNT)))
                ? 1
                : 2)
        && below.width() <= row.width()
        && (filled > 2
            || header.has(ColumnRole.VALUE)
            || (header.has(ColumnRole.CASH) && header.has(ColumnRole.ACCOUNT)))
        && row.count(cell -> cell.endsWith(":") || (!cell.isEmpty() && Cells.isMissing(cell))) == 0;
  }

  /** Returns true if a header runs over two rows, as with "Market" above "Value". */
  private boolean isBetterStacked(Row upper, Row lower) {
    TableHeader both = stacked(upper, lower);
    return both.listsPositions()
        && lower.line() == upper.line() + 1
        && upper.count(cell -> !cell.isEmpty() && !Phrase.of(cell).isKnown()) <= upper.width() / 4
        && both.knownColumns() >= header(lower.cells()).knownColumns()
        && both.knownColumns() >= header(upper.cells()).knownColumns()
        && upper.width() >= lower.width() - 2
        && lower.count(cell -> Phrase.of(cell).isKnown()) >= 2;
  }

  private TableHeader stacked(Row upper, Row lower) {
    return header(
        IntStream.range(0, Math.max(upper.width(), lower.width()))
            .mapToObj(column -> (upper.cell(column) + " " + lower.cell(column)).strip())
            .toList());
  }

  private boolean followsHistoryTitle() {
    List<Row> above = last().rows();
    if (above.isEmpty() || above.get(above.size() - 1).width() > 1) {
      return false;
    }
    Phrase title = Phrase.of(above.get(above.size() - 1).cell(0));
    return isHistory(title)
        && title.unknown() <= 1
        && !title.has(Meaning.UNREALISED, Meaning.SWEEP)
        && (title.has(Meaning.CLOSED) || !title.has(Meaning.HOLDING))
        && !title.has(Meaning.ASSET_CLASS);
  }

  private static boolean isHistory(Phrase title) {
    return title.has(Meaning.HISTORY, Meaning.CLOSED);
  }

  /** A table of trades may have the headers of positions, but a column then says buy and sell. */
  private static FilePart checkedForTrades(FilePart part) {
    if (part.kind() != PartKind.POSITIONS) {
      return listsOpenPurchases(part) ? part.as(PartKind.POSITIONS) : part;
    }
    TableHeader header = part.header();
    boolean valued = header.has(ColumnRole.GAIN) || header.isValuedToday();
    boolean costed = header.has(ColumnRole.COST, ColumnRole.UNIT_COST);
    boolean trades =
        !valued
            && part.rows().stream()
                .flatMap(row -> row.cells().stream())
                .anyMatch(
                    cell ->
                        TRADE.matcher(cell).matches()
                            || (!costed && PURCHASE.matcher(cell).matches()));
    return trades ? part.as(PartKind.HISTORY) : part;
  }

  /** Transactions that are all purchases, each beside the current price, are open lots. */
  private static boolean listsOpenPurchases(FilePart part) {
    TableHeader header = part.header();
    return header.listsPositions()
        && header.has(ColumnRole.UNIT_COST)
        && header.phrase(header.column(ColumnRole.PRICE)).has(Meaning.CURRENT)
        && part.rows().stream()
            .filter(row -> AmountReader.hasDigit(row.cell(header.column(ColumnRole.SHARES))))
            .allMatch(row -> row.cells().stream().anyMatch(PURCHASE.asMatchPredicate()));
  }

  private static boolean isAllText(Row row) {
    return row.count(cell -> !cell.isEmpty()) >= 2
        && row.cells().stream().noneMatch(AmountReader::isNumber);
  }

  private TableHeader header(List<String> cells) {
    TableHeader header = headers.get(cells);
    if (header == null) {
      textCells += cells.size();
      if (textCells > MAX_TEXT_CELLS) {
        throw ImportLog.fault("has too many rows without a number to be a table of positions.");
      }
      header = new TableHeader(cells, userColumns);
      if (header.listsPositions()) {
        headers.put(cells, header);
      }
    }
    return header;
  }

  private void start(PartKind kind, long line, TableHeader header) {
    boolean nested =
        kind == PartKind.POSITIONS
            && !header.namesSecurities()
            && last().kind() == PartKind.POSITIONS
            && last().outer().namesSecurities()
            && !last().rows().isEmpty()
            && last().rows().get(last().rows().size() - 1).cells().stream()
                .anyMatch(AmountReader::isNumber);
    parts.add(
        new FilePart(kind, line, header, nested ? last().outer() : header, new ArrayList<>()));
  }

  private FilePart last() {
    return parts.get(parts.size() - 1);
  }
}
