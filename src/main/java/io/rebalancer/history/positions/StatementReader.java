package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.FilePart.PartKind;
import io.rebalancer.history.positions.StatementRow.RowRole;
import io.rebalancer.model.InvalidInputException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads one file into a statement for each of its accounts. */
final class StatementReader {

  static final String NAME_COLUMNS =
      "Name the columns with --column symbol=HEADER and --column shares=HEADER.";

  /** Beyond this many rows of one table, those left out are named by their lines alone. */
  private static final int MOST_QUOTED = 50;

  private final ImportSource source;
  private final List<FilePart> parts;
  private final FileCursor cursor;
  private final FileDates dates;
  private final LooseLines loose;
  private final Map<TableHeader, PositionTable> tables = new HashMap<>();
  private final Set<String> held = new HashSet<>();

  private StatementReader(ImportSource source, UserNames names) {
    this.source = source;
    List<Row> rows = source.rows();
    parts = FileOutline.of(rows, source.options().columns());
    cursor = new FileCursor(source);
    dates = new FileDates(source, rows);
    DecimalMark mark = source.options().decimalMark();
    AmountReader figures =
        new AmountReader(mark, mark != null)
            .within(rows.stream().flatMap(row -> row.cells().stream()));
    loose = new LooseLines(cursor, figures);
    parts.stream()
        .filter(part -> part.kind() == PartKind.POSITIONS)
        .collect(Collectors.groupingBy(FilePart::header, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (header, alike) -> {
              List<Row> pooled = alike.stream().flatMap(part -> part.rows().stream()).toList();
              header.chosen().forEach(role -> source.log().use("--column", role.option()));
              PositionTable table =
                  new PositionTable(
                      new FileReading(source, names, dates, cursor),
                      new TableColumns(header, pooled, figures),
                      pooled);
              tables.put(header, table);
              pooled.forEach(row -> held.add(row.cell(header.column(ColumnRole.SYMBOL))));
              source.note(alike.get(0).line(), table.describe());
            });
  }

  /** Throws {@link InvalidInputException} to refuse the whole file. */
  static List<AccountStatement> read(ImportSource source, UserNames names) {
    return new StatementReader(source, names).statements();
  }

  private List<AccountStatement> statements() {
    parts.forEach(this::read);
    List<AccountStatement> all = cursor.finish();
    if (all.stream()
            .noneMatch(
                account ->
                    account.isRefused()
                        || account.rows().stream()
                            .anyMatch(
                                row ->
                                    row.isOfSecurity()
                                        || row.isCash()
                                        || row.kind() == RowRole.OMITTED))
        || (tables.isEmpty() && parts.stream().allMatch(part -> part.line() == 0))) {
      throw ImportLog.fault(whyEmpty());
    }
    all.forEach(LotNesting::markParents);
    all.forEach(CashCount::markSums);
    TotalsCheck.FileSums sums = TotalsCheck.FileSums.of(all);
    List<AccountStatement> accounts = new ArrayList<>();
    for (AccountStatement account : all) {
      account.belongTo(sums);
      if (account.id() == null && all.size() > 1) {
        settleUnowned(account);
      } else if (account.isRefused() || account.rows().stream().anyMatch(row -> !row.isTotal())) {
        date(account);
        accounts.add(account);
      } else {
        account
            .rows()
            .forEach(
                row ->
                    source.noteLeftOut(
                        row.row(), "since the file has no positions of this account"));
      }
    }
    if (accounts.stream()
        .anyMatch(account -> account.stamp() == null && account.isFromPositions())) {
      source.note("has no date, so it counts as of when it is published.");
    }
    return accounts;
  }

  private void read(FilePart part) {
    TableHeader header = part.header();
    if (part.kind() == PartKind.SUMMARY
        && header.listsUnclearPositions()
        && !repeatsPositions(part)) {
      throw ImportLog.fault(
          "seems to have positions under line "
              + part.line()
              + ", but its header does not name both a security and its number of shares. "
              + NAME_COLUMNS);
    }
    PositionTable table = part.kind() == PartKind.POSITIONS ? tables.get(header) : null;
    String valueHeader = header.cell(header.column(ColumnRole.VALUE));
    if (table != null && FileDates.lastIn(valueHeader) != null) {
      cursor.stamp(new TimeStamp(valueHeader, TimeStamp.TITLE));
    }
    boolean onlyRow = part.rows().stream().filter(row -> isSummaryRow(row, part)).count() == 1;
    List<Row> leftOut = new ArrayList<>();
    for (Row row : part.rows()) {
      boolean used;
      if (table != null) {
        used = table.read(row, part) || loose.read(row, part);
      } else if (isSummaryRow(row, part)) {
        used = part.kind() == PartKind.SUMMARY && loose.readSummary(row, part, onlyRow);
      } else {
        used = loose.read(row, part);
      }
      if (!used) {
        leftOut.add(row);
      }
    }
    String why =
        part.kind() == PartKind.HISTORY
            ? "since its table is not of positions"
            : "since it is not a position";
    int quoted = table == null ? Math.min(leftOut.size(), MOST_QUOTED) : leftOut.size();
    leftOut.subList(0, quoted).forEach(row -> source.noteLeftOut(row, why));
    if (quoted < leftOut.size()) {
      source.note(
          leftOut.get(quoted).line(),
          "%d more rows from here to line %d were left out for the same reason."
              .formatted(leftOut.size() - quoted, leftOut.get(leftOut.size() - 1).line()));
    }
  }

  /** A table of gains may value the same securities again, and those that were sold at 0. */
  private boolean repeatsPositions(FilePart part) {
    int symbol = part.header().column(ColumnRole.SYMBOL);
    int value = part.header().column(ColumnRole.VALUE);
    return symbol >= 0
        && !held.isEmpty()
        && part.rows().stream()
            .filter(row -> row.cell(value).chars().anyMatch(c -> c >= '1' && c <= '9'))
            .map(row -> row.cell(symbol))
            .allMatch(cell -> cell.isEmpty() || held.contains(cell));
  }

  /** A row with fewer cells than three is a label and its value, unless its header has no more. */
  private static boolean isSummaryRow(Row row, FilePart part) {
    long filled = row.count(cell -> !cell.isEmpty());
    return part.line() > 0
        && !row.cell(0).endsWith(":")
        && (filled > 2
            || (filled == 2
                && part.header().has(ColumnRole.ACCOUNT)
                && row.cells().stream().skip(1).anyMatch(AmountReader::isNumber)
                && Labels.kindOf(Phrase.of(row.cell(0))) == null));
  }

  /** Beside named accounts, a total is of the file, but no position may be without an account. */
  private void settleUnowned(AccountStatement unowned) {
    for (StatementRow row : unowned.rows()) {
      if (row.isOfSecurity()) {
        throw ImportLog.fault(
            "names accounts, but not that of line "
                + row.line()
                + ", "
                + ImportSource.excerpt(row.row())
                + ".");
      }
      if (row.isCash()) {
        source.noteLeftOut(row.row(), "since it does not say which account's cash it is");
      }
    }
    new TotalsCheck(unowned).check(List.of());
    unowned.report(null);
  }

  private void date(AccountStatement account) {
    TimeStamp stamp = account.stamp();
    if (stamp != null) {
      String currency =
          CurrencyMarks.firstKnown(
              account.currency(),
              account.rows().stream()
                  .map(StatementRow::currency)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse(null));
      try {
        Instant asOf = dates.asOf(stamp.text(), currency);
        account.date(asOf);
        LocalDate nextDay = LocalDate.ofInstant(asOf, ZoneOffset.UTC).plusDays(1);
        for (StatementRow row : account.rows()) {
          if (row.acquired() != null && row.acquired().isAfter(nextDay)) {
            account.note(
                row.line(),
                "%s: the lot is dated %s, which is after the file's own date. Check both."
                    .formatted(row.name(), row.acquired()));
          }
        }
      } catch (InvalidInputException e) {
        account.refuse(0, requireNonNull(e.getMessage()));
      }
    }
  }

  private String whyEmpty() {
    if (!tables.isEmpty()) {
      return "has a header, but no positions under it.";
    }
    if (parts.stream().anyMatch(part -> part.kind() == PartKind.HISTORY)) {
      return "lists transactions or sold lots, not positions. Export the account's positions or open tax lots.";
    }
    return "has no header that names both a security and its number of shares. " + NAME_COLUMNS;
  }
}
