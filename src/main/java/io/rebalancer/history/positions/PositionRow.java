package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.RowValue.Quoting;
import io.rebalancer.history.positions.StatementRow.RowRole;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one row of a table of positions into its account's statement. */
final class PositionRow {

  private static final Pattern SHORT = Pattern.compile("(?i)s|short|sell|sold");

  private final PositionTable table;
  private final TableColumns columns;
  private final FileCursor cursor;
  private final UserNames names;
  private final Row row;
  private final FilePart part;
  private final SecurityRow security;
  private final AccountStatement account;
  private final @Nullable String home;
  private final @Nullable String quoted;

  PositionRow(
      PositionTable table, Row row, FilePart part, SecurityRow security, AccountStatement account) {
    this.table = table;
    columns = table.columns();
    cursor = table.file().cursor();
    names = table.file().names();
    this.row = row;
    this.part = part;
    this.security = security;
    this.account = account;
    home = table.home(account);
    boolean valuedInPence =
        columns.columns(ColumnRole.VALUE).stream()
            .anyMatch(column -> row.cell(column).contains(CurrencyMarks.PENCE));
    quoted =
        valuedInPence
            ? CurrencyMarks.PENCE
            : CurrencyMarks.firstKnown(
                CurrencyMarks.ofCell(columns.cell(row, ColumnRole.CURRENCY)), cursor.currency());
  }

  void readTotal(String label, boolean shared) {
    if (label.isEmpty()
        && row.cells().stream().anyMatch(CurrencyMarks::isCode)
        && table.mixesPriceSigns()) {
      account.note(
          row.line(),
          "left out, as the total of one of several currencies: " + ImportSource.excerpt(row));
      return;
    }
    if (!shared && Phrase.of(label).is(Meaning.ACCOUNT)) {
      readCashColumn();
    }
    CellAmount shares = figure(ColumnRole.SHARES);
    RowRole kind =
        Labels.isCash(Phrase.of(label))
            ? RowRole.BALANCE
            : shared ? RowRole.SHARED_TOTAL : RowRole.TOTAL;
    CellAmount value = value();
    if (value != null) {
      value = value.in(Phrase.of(label).currency());
    }
    if (kind == RowRole.BALANCE) {
      addCash(kind, label);
    } else {
      account
          .rows()
          .add(
              new StatementRow(
                  kind,
                  row,
                  part,
                  label,
                  shares == null ? Double.NaN : shares.amount(),
                  value,
                  table.costs().readTotal(row, home),
                  null,
                  ""));
    }
    cursor.endGroup();
  }

  void read() {
    boolean described = describesTickerAbove();
    boolean child = described || isChild();
    if (!child) {
      cursor.enterSecurity(security.identifiers());
    }
    if (!child || described) {
      cursor.passRow(row);
    }
    List<String> identifiers = cursor.identifiers();
    if (names.isLeftOut(identifiers)) {
      omit("as --leave-out says", child || isFlaggedLot());
      return;
    }
    requireWidth();
    readAccountColumns();
    CellAmount shares = figure(ColumnRole.SHARES);
    if (!child
        && (names.isCash(identifiers) || (names.symbol(identifiers) == null && isCash(shares)))) {
      addCash(
          Labels.kindOf(Phrase.of(security.label())) == RowRole.AVAILABLE
              ? RowRole.AVAILABLE
              : RowRole.CASH,
          security.label().isEmpty() ? table.shape().firstText(row) : security.label());
      cursor.enterSecurity(List.of());
    } else if (shares == null) {
      readWithoutShares();
    } else if (shares.amount() == 0 && !(Math.abs(columns.peek(row, ColumnRole.VALUE)) >= 1)) {
      account.note(row.line(), "left out, since it has no shares: " + ImportSource.excerpt(row));
    } else {
      readShares(shares.amount(), identifiers, child);
    }
  }

  /** In one column, a ticker may stand above its full name, with no shares or with the same. */
  private boolean describesTickerAbove() {
    Row above = cursor.rowAbove();
    return above.line() == row.line() - 1
        && cursor.identifiers().size() == 1
        && security.identifiers().size() == 1
        && RowShape.isTicker(cursor.identifiers().get(0))
        && above.cell(0).equals(cursor.security())
        && row.cell(0).contains(" ")
        && !RowShape.isTicker(row.cell(0))
        && !security.suggestsCash()
        && columns.peek(row, ColumnRole.PRICE) > 0
        && ((columns.cell(above, ColumnRole.SHARES).isEmpty()
                && !AmountReader.hasDigit(columns.cell(above, ColumnRole.PRICE)))
            || (isAsAbove(ColumnRole.SHARES) && isAsAbove(ColumnRole.PRICE)));
  }

  private boolean isAsAbove(ColumnRole role) {
    String cell = columns.cell(row, role);
    return !cell.isEmpty() && cell.equals(columns.cell(cursor.rowAbove(), role));
  }

  /** Returns true for a lot that leaves it to a row above to name its security. */
  private boolean isChild() {
    String label = security.label();
    if (label.isEmpty()) {
      return AmountReader.hasDigit(columns.cell(row, ColumnRole.SHARES))
          && (!security.suggestsCash() || !table.shape().dateCell(row).isEmpty());
    }
    if (cursor.security() == null) {
      return FileDates.isWrittenDate(label);
    }
    // A spreadsheet may have turned a date in the symbol's place into a serial day.
    boolean samePrice = isAsAbove(ColumnRole.PRICE);
    return FileDates.isWrittenDate(label)
        || RowShape.isUndated(label)
        || (samePrice && FileDates.isDate(label) && !FileDates.isDate(cursor.security()))
        || label.matches("(?i)(tax )?lot( ?#?\\d+)?")
        || (security.symbol().isEmpty()
            && !label.equals(cursor.security())
            && cursor.identifiers().contains(label));
  }

  private boolean isFlaggedLot() {
    return Stream.of(ColumnRole.LEVEL, ColumnRole.TYPE)
        .anyMatch(
            role ->
                Phrase.of(columns.cell(row, role)).is(Meaning.LOT, Meaning.ADJUSTED, Meaning.OPEN));
  }

  private void requireWidth() {
    for (int column = columns.header().width(); column < row.width(); column++) {
      String cell = row.cell(column);
      if (cell.chars().anyMatch(Character::isLetterOrDigit) && !CurrencyMarks.isCode(cell)) {
        throw ImportLog.fault(
            "the row has %d cells, but the header has %d. A name or a number with the separator in it needs quotation marks."
                .formatted(row.width(), columns.header().width()));
      }
    }
  }

  private void readAccountColumns() {
    String time = columns.cell(row, ColumnRole.AS_OF);
    if (FileDates.isDate(time)) {
      account.stamp(
          row.line(),
          new TimeStamp(
              time, columns.header().has(ColumnRole.AS_OF) ? TimeStamp.AS_OF : TimeStamp.TITLE));
    }
    readCashColumn();
  }

  private void readCashColumn() {
    CellAmount balance = figure(ColumnRole.CASH);
    if (balance != null) {
      String label = columns.header().cell(columns.column(ColumnRole.CASH));
      RowRole kind = Phrase.of(label).has(Meaning.AVAILABLE) ? RowRole.AVAILABLE : RowRole.BALANCE;
      account.rows().add(StatementRow.of(kind, row, part, label, balance));
    }
  }

  /** Cash has no shares, or shares that are worth 1 each. */
  private boolean isCash(@Nullable CellAmount shares) {
    if (!security.suggestsCash()
        && !(security.label().isEmpty()
            && Labels.isCash(Phrase.of(table.shape().firstText(row))))) {
      return false;
    }
    double price = columns.peek(row, ColumnRole.PRICE);
    double value = columns.peek(row, ColumnRole.VALUE);
    double each = price > 0 || shares == null ? price : value / shares.amount();
    boolean likeShare =
        each > 1.5
            && Double.isFinite(each)
            && security.symbol().matches("[A-Z]{1,5}")
            && !CurrencyMarks.isCode(security.symbol());
    if (!likeShare
        && (security.isPlainCash() || Labels.kindOf(Phrase.of(security.label())) == RowRole.CASH)) {
      return true;
    }
    if (shares == null || shares.amount() == 0) {
      return !(price > 1);
    }
    return price == 1
        || (!(price > 0)
            && (Double.isNaN(value)
                ? security.isMoneyFund() || shares.currency() != null
                : Math.abs(value - shares.amount()) < 0.01));
  }

  private void addCash(RowRole kind, String label) {
    CellAmount amount = value();
    double units = columns.peek(row, ColumnRole.SHARES);
    if (amount == null) {
      amount = figure(ColumnRole.SHARES);
    } else if (amount.amount() == Math.rint(units)) {
      // The value may be rounded to whole units of money.
      amount = new CellAmount(units, amount.currency());
    }
    if (amount == null) {
      int[] numbers =
          IntStream.range(0, row.width())
              .filter(
                  column ->
                      AmountReader.isNumber(row.cell(column))
                          && !row.cell(column).contains("%")
                          && mayHoldCash(column))
              .toArray();
      if (numbers.length > 1) {
        throw ImportLog.fault("the row is cash, but has no amount in the column of values.");
      }
      amount = numbers.length == 0 ? null : columns.figure(row, numbers[0]);
    }
    if (amount == null) {
      account.note(row.line(), "left out, since it has no amount: " + ImportSource.excerpt(row));
      return;
    }
    amount = amount.in(quoted).in(CurrencyMarks.find(label + " " + security.name()));
    account.rows().add(StatementRow.of(kind, row, part, label, amount));
    if (kind == RowRole.CASH && !security.isPlainCash()) {
      account.note(row.line(), Cells.quote(label) + ", " + amount + ", counts as cash.");
    }
  }

  /** An id, a gain or the day's change is no amount of cash, even as the row's only number. */
  private boolean mayHoldCash(int column) {
    return !columns.header().phrase(column).has(Meaning.NOISE, Meaning.GAIN)
        && Stream.of(ColumnRole.ACCOUNT, ColumnRole.CODE, ColumnRole.AS_OF)
            .noneMatch(role -> columns.column(role) == column);
  }

  private void readWithoutShares() {
    CellAmount value = value();
    String shares = columns.cell(row, ColumnRole.SHARES);
    boolean ticker = RowShape.isTicker(security.label());
    Phrase label =
        Phrase.of(security.label().isEmpty() ? table.shape().firstText(row) : security.label());
    if (label.has(Meaning.ACCRUED)) {
      omit("since it is not yet paid", false);
    } else if (label.isKnown()
        && label.has(Meaning.ASSET_CLASS, Meaning.BOND, Meaning.DERIVATIVE, Meaning.SECURITY)
        && security.identifiers().size() <= 1) {
      cursor.head(row, part, label);
      account.note(row.line(), "left out, as a heading: " + ImportSource.excerpt(row));
    } else if (Labels.kindOf(label) == RowRole.AVAILABLE) {
      addCash(RowRole.AVAILABLE, security.label());
    } else if (isWatched()) {
      account.note(row.line(), "left out, since it is only watched: " + ImportSource.excerpt(row));
    } else if (value != null
        ? value.amount() == 0
        : !ticker
            && shares.isEmpty()
            && !AmountReader.hasDigit(columns.cell(row, ColumnRole.PRICE))) {
      account.note(row.line(), "left out, since it has no shares: " + ImportSource.excerpt(row));
    } else {
      account
          .rows()
          .add(StatementRow.of(RowRole.TITLE, row, part, symbol(security.identifiers()), value));
    }
  }

  /** A list of lots may also quote securities that were never bought. */
  private boolean isWatched() {
    int cost = columns.header().column(ColumnRole.UNIT_COST);
    return cost >= 0
        && columns.has(ColumnRole.ACQUIRED)
        && !columns.has(ColumnRole.VALUE)
        && columns.peek(row, ColumnRole.PRICE) > 0
        && Stream.of(cost, columns.column(ColumnRole.SHARES), columns.column(ColumnRole.ACQUIRED))
            .allMatch(column -> row.cell(column).isEmpty());
  }

  private void readShares(double quantity, List<String> identifiers, boolean child) {
    if (identifiers.isEmpty()) {
      throw ImportLog.fault(
          "the row has shares, but nothing says of which security: " + ImportSource.excerpt(row));
    }
    double multiplier = columns.peek(row, ColumnRole.MULTIPLIER);
    if (security.isDerivative() || multiplier > 1) {
      throw ImportLog.fault(
          "this is an option or another derivative, which cannot be held. Leave it out with --leave-out.");
    }
    if (quantity < 0
        || SHORT.matcher(columns.cell(row, ColumnRole.SIDE)).matches()
        || columns.peek(row, ColumnRole.VALUE) < 0) {
      throw ImportLog.fault(
          "this is a short position, which cannot be held. Leave it out with --leave-out.");
    }
    RowValue priced = RowValue.read(columns, row, quantity, quoted, home, security);
    CellAmount cost = table.costs().read(row, quantity, priced, home);
    String dateCell =
        table.shape().dateCell(row).isEmpty() && child && FileDates.isDate(security.label())
            ? security.label()
            : table.shape().dateCell(row);
    LocalDate acquired = table.acquired(dateCell);
    RowRole kind =
        child || isFlaggedLot() ? RowRole.CHILD : acquired == null ? RowRole.POSITION : RowRole.LOT;
    if (kind == RowRole.LOT
        && columns.has(ColumnRole.LEVEL)
        && Phrase.of(columns.cell(row, ColumnRole.LEVEL)).has(Meaning.REPORT, Meaning.HOLDING)) {
      kind = RowRole.POSITION;
    }
    String symbol = symbol(identifiers);
    String listing =
        child || names.symbol(identifiers) != null
            ? ""
            : security.isin().isEmpty() ? requireNonNullElse(priced.local(), "") : security.isin();
    account
        .rows()
        .add(
            new StatementRow(
                kind,
                row,
                part,
                symbol,
                shares(quantity, priced),
                priced.valueOf(quantity),
                cost,
                acquired,
                listing));
    if (priced.valueOf(quantity) == null && columns.has(ColumnRole.VALUE) && !child) {
      account.note(
          row.line(),
          symbol
              + " has no price or value here, and was read as "
              + CellAmount.show(quantity)
              + " shares.");
    }
    if (priced.remark() != null) {
      account.note(row.line(), symbol + ": " + priced.remark());
    }
    if (cost == null ? table.costs().hasCosts() : cost.amount() == 0) {
      account.note(
          row.line(),
          symbol
              + (cost == null
                  ? " has no cost here."
                  : " has a cost of 0, so all its value counts as gain."));
    }
    if (!child && columns.peek(row, ColumnRole.PRICE) == 1) {
      account.note(
          row.line(),
          symbol + " has a price of 1, and was read as a holding (--cash-symbol makes it cash).");
    }
  }

  private double shares(double quantity, RowValue priced) {
    if (priced.quoting() != Quoting.PERCENT_OF_FACE) {
      return quantity;
    }
    Double face = account.source().options().faceValue();
    if (face == null) {
      throw ImportLog.fault(
          "the quantity, %s, looks like a bond's face value, priced in percent. Give the face value that the market's price is for, as in --face-value 100, or leave it out with --leave-out. If the price is in pence, give --currency GBP."
              .formatted(CellAmount.show(quantity)));
    }
    return CellAmount.tidy(quantity / face);
  }

  private String symbol(List<String> identifiers) {
    String mapped = names.symbol(identifiers);
    return mapped != null
        ? mapped
        : names.spelling(
            SecurityRow.requireLegible(
                identifiers.isEmpty() ? table.shape().firstText(row) : identifiers.get(0)));
  }

  /** A parent's value already has that of its lots. */
  private void omit(String why, boolean partOfParent) {
    account.note(row.line(), "left out, " + why + ": " + ImportSource.excerpt(row));
    if (!partOfParent) {
      CellAmount value =
          AmountReader.isNumber(columns.cell(row, ColumnRole.VALUE)) ? value() : null;
      account
          .rows()
          .add(
              StatementRow.of(
                  RowRole.OMITTED,
                  row,
                  part,
                  security.label(),
                  value == null ? null : value.in(quoted)));
    }
  }

  private @Nullable CellAmount value() {
    List<CellAmount> values = RowValue.values(columns, row, home);
    return values.isEmpty()
        ? null
        : values.get(0).in(CurrencyMarks.PENCE.equals(quoted) ? null : quoted);
  }

  private @Nullable CellAmount figure(ColumnRole role) {
    return columns.figure(row, columns.column(role));
  }
}
