package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.RowValue.Quoting;
import io.rebalancer.history.positions.StatementRow.RowKind;
import io.rebalancer.model.InvalidInputException;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the rows under one header of positions: holdings, lots, cash and totals. */
final class PositionTable {

  private static final Pattern SHORT = Pattern.compile("(?i)s|short|sell|sold");
  private static final Pattern TICKER =
      Pattern.compile("[A-Z0-9][A-Z0-9.:/-]{0,14}(?: [A-Z]{1,2})?");

  private final ImportSource source;
  private final UserNames names;
  private final FileDates dates;
  private final FileCursor cursor;
  private final TableColumns columns;
  private final CostColumns costs;
  private final Set<DateOrder> dateOrders;
  private final @Nullable String reporting;
  private String priceAbove = "";

  PositionTable(
      ImportSource source,
      UserNames names,
      FileDates dates,
      FileCursor cursor,
      TableColumns columns,
      List<Row> rows) {
    this.source = source;
    this.names = names;
    this.dates = dates;
    this.cursor = cursor;
    this.columns = columns;
    costs = new CostColumns(columns);
    dateOrders = FileDates.ordersShown(rows.stream().map(this::dateCell));
    reporting = CurrencyMarks.firstKnown(columns.reportingCurrency(), unconvertedCurrency());
  }

  /**
   * Where values are converted, the one currency whose rows need no conversion is the account's.
   */
  private @Nullable String unconvertedCurrency() {
    Set<String> same = new HashSet<>();
    Set<String> converted = new HashSet<>();
    for (Row row : columns.sample()) {
      String currency = CurrencyMarks.ofCell(columns.cell(row, ColumnRole.CURRENCY));
      double ratio =
          peek(row, ColumnRole.VALUE)
              / (peek(row, ColumnRole.SHARES) * peek(row, ColumnRole.PRICE));
      if (currency != null && ratio > 0) {
        boolean pence = currency.equals(CurrencyMarks.PENCE);
        (Math.abs((pence ? 100 : 1) * ratio - 1) < 0.005 ? same : converted)
            .add(pence ? CurrencyMarks.POUND : currency);
      }
    }
    return same.size() == 1 && !same.containsAll(converted) ? same.iterator().next() : null;
  }

  String describe() {
    return Stream.concat(columns.describe(), Stream.of(costs.describe()))
            .collect(Collectors.joining(", ", "read ", ""))
        + costs.remarks().stream().map(remark -> "; " + remark).collect(Collectors.joining())
        + " (--column changes that).";
  }

  /** Returns false for a row that is not part of the table, such as a title or a footnote. */
  boolean read(Row row, FilePart part) {
    SecurityRow security = new SecurityRow(columns, row, cursor.heading());
    if (!belongs(row, security)) {
      return false;
    }
    String total = totalLabel(row, security);
    cursor.takeTitle(
        total != null
            || security.label().isEmpty()
            || FileDates.isWrittenDate(security.label())
            || security.label().equals(cursor.security()));
    String printed = columns.cell(row, ColumnRole.ACCOUNT);
    boolean namesAccount =
        !printed.isEmpty() && !(total != null && Phrase.of(printed).has(Meaning.TOTAL));
    AccountStatement account =
        cursor.account(row, namesAccount ? printed : null, columns.has(ColumnRole.ACCOUNT));
    try {
      account.reportIn(CurrencyMarks.ofCell(columns.cell(row, ColumnRole.BASE_CURRENCY)));
      account.reportIn(
          columns.has(ColumnRole.CURRENCY) || columns.columns(ColumnRole.VALUE).size() > 1
              ? reporting
              : null);
      RowContext context = new RowContext(row, part, security, account);
      if (total != null) {
        context.readTotal(total, columns.has(ColumnRole.ACCOUNT) && !namesAccount);
      } else {
        context.read();
      }
    } catch (InvalidInputException e) {
      String label =
          security.label().isEmpty() || FileDates.isWrittenDate(security.label())
              ? cursor.security()
              : security.label();
      account.refuse(row.line(), (label == null ? "" : label + ": ") + e.getMessage());
    }
    return true;
  }

  private boolean belongs(Row row, SecurityRow security) {
    long filled = row.count(cell -> !Cells.isMissing(cell));
    boolean valued =
        FigureReader.hasDigit(columns.cell(row, ColumnRole.VALUE))
            || FigureReader.hasDigit(columns.cell(row, ColumnRole.PRICE));
    if (filled < 2) {
      return valued && row.cells().stream().anyMatch(FigureReader::isNumber);
    }
    String first = firstText(row);
    Phrase label = Phrase.of(first);
    boolean labelsFact =
        first.endsWith(":")
            || (label.isKnown()
                && !TICKER.matcher(first).matches()
                && !label.is(Meaning.TOTAL)
                && !label.has(Meaning.CASH, Meaning.SWEEP, Meaning.LOT));
    boolean narrow =
        filled <= 3
            && row.width() <= 3
            && (row.width() < columns.header().width() || first.endsWith(":"));
    if (narrow
        && (labelsFact
            || (!valued
                && TimeStamp.find(String.join(" ", row.cells())) != null
                && !FileDates.isWrittenDate(row.cell(0))))) {
      return false;
    }
    boolean numbered =
        Stream.of(ColumnRole.SHARES, ColumnRole.VALUE, ColumnRole.PRICE)
            .anyMatch(role -> FigureReader.isNumber(columns.cell(row, role)));
    boolean named =
        TICKER.matcher(security.label()).matches() && !Phrase.of(security.label()).isKnown();
    boolean hasNumber = row.cells().stream().anyMatch(FigureReader::isNumber);
    return numbered
        || named
        || (hasNumber
            && (!narrow || security.suggestsCash())
            && filled > 1
            && (!security.label().isEmpty() || label.has(Meaning.TOTAL)))
        || (!security.label().isEmpty()
            && FigureReader.hasDigit(columns.cell(row, ColumnRole.SHARES))
            && !narrow);
  }

  /** Returns the label of a row of totals, or null for any other row. */
  private @Nullable String totalLabel(Row row, SecurityRow security) {
    boolean hasShares = FigureReader.hasDigit(columns.cell(row, ColumnRole.SHARES));
    boolean hasPrice = FigureReader.hasDigit(columns.cell(row, ColumnRole.PRICE));
    String above = requireNonNullElse(cursor.security(), "");
    boolean namesOther =
        TICKER.matcher(security.label()).matches()
            && !Phrase.of(security.label()).has(Meaning.TOTAL)
            && !security.label().equals(above);
    if (namesOther) {
      return null;
    }
    for (String cell : row.cells()) {
      if (cell.length() < 3 || FigureReader.isNumber(cell)) {
        continue;
      }
      Phrase label = Phrase.of(hasShares && !above.isEmpty() ? cell.replace(above, "") : cell);
      boolean total =
          hasShares
              ? label.has(Meaning.TOTAL)
                  && label.unknown() == 0
                  && !label.has(Meaning.BOND, Meaning.CURRENT)
                  && (!hasPrice || !above.isEmpty())
                  && security.isin().isEmpty()
                  && (!hasPrice || label.length() == 1)
              : (label.has(Meaning.TOTAL)
                      && !hasPrice
                      && (security.symbol().isEmpty()
                          || security.symbol().equals(cell)
                          || label.isKnown()))
                  || Labels.kindOf(label) == RowKind.TOTAL;
      if (total) {
        return cell;
      }
    }
    return security.label().isEmpty()
            && !hasShares
            && !security.suggestsCash()
            && firstText(row).isEmpty()
        ? ""
        : null;
  }

  /** The first cell that is neither a number, a currency nor the account. */
  private String firstText(Row row) {
    return IntStream.range(0, row.width())
        .filter(column -> column != columns.column(ColumnRole.ACCOUNT) || row.width() <= 3)
        .mapToObj(row::cell)
        .filter(
            cell ->
                !Cells.isMissing(cell)
                    && !FigureReader.isNumber(cell)
                    && !CurrencyMarks.isCode(cell))
        .findFirst()
        .orElse("");
  }

  /** A lot's date is in its own column, or else in the place of the symbol or the name. */
  private String dateCell(Row row) {
    String own = columns.cell(row, ColumnRole.ACQUIRED);
    return !own.isEmpty()
        ? own
        : Stream.of(ColumnRole.SYMBOL, ColumnRole.NAME)
            .map(role -> columns.cell(row, role))
            .filter(FileDates::isWrittenDate)
            .findFirst()
            .orElse("");
  }

  private double peek(Row row, ColumnRole role) {
    return columns.peek(row, columns.column(role));
  }

  /** One row, while it is read. */
  private final class RowContext {
    private final Row row;
    private final FilePart part;
    private final SecurityRow security;
    private final AccountStatement account;
    private final @Nullable String home;
    private final @Nullable String quoted;

    RowContext(Row row, FilePart part, SecurityRow security, AccountStatement account) {
      this.row = row;
      this.part = part;
      this.security = security;
      this.account = account;
      home =
          CurrencyMarks.firstKnown(
              account.currency(), CurrencyMarks.firstKnown(reporting, source.options().currency()));
      quoted =
          CurrencyMarks.firstKnown(
              CurrencyMarks.ofCell(columns.cell(row, ColumnRole.CURRENCY)), cursor.currency());
    }

    void readTotal(String label, boolean shared) {
      Figure shares = figure(ColumnRole.SHARES);
      RowKind kind =
          Labels.isCash(Phrase.of(label))
              ? RowKind.BALANCE
              : shared ? RowKind.SHARED_TOTAL : RowKind.TOTAL;
      Figure value = value();
      if (value != null) {
        value = value.in(Phrase.of(label).currency());
      }
      if (kind == RowKind.BALANCE) {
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
                    costs.readTotal(row, home),
                    null,
                    ""));
      }
      cursor.endGroup();
    }

    void read() {
      boolean child = isChild();
      if (!child) {
        cursor.enterSecurity(security.identifiers());
        priceAbove = columns.cell(row, ColumnRole.PRICE);
      }
      List<String> identifiers = cursor.identifiers();
      if (names.isLeftOut(identifiers)) {
        omit("as --leave-out says", child || isFlaggedLot());
        return;
      }
      requireWidth();
      readAccountColumns();
      Figure shares = figure(ColumnRole.SHARES);
      if (!child
          && (names.isCash(identifiers) || (names.symbol(identifiers) == null && isCash(shares)))) {
        addCash(
            Labels.kindOf(Phrase.of(security.label())) == RowKind.AVAILABLE
                ? RowKind.AVAILABLE
                : RowKind.CASH,
            security.label().isEmpty() ? firstText(row) : security.label());
        cursor.enterSecurity(List.of());
      } else if (shares == null) {
        readWithoutShares();
      } else if (shares.amount() == 0 && !(Math.abs(peek(row, ColumnRole.VALUE)) >= 1)) {
        account.note(row.line(), "left out, since it has no shares: " + ImportSource.excerpt(row));
      } else {
        readShares(shares.amount(), identifiers, child);
      }
    }

    /** Returns true for a lot that leaves it to a row above to name its security. */
    private boolean isChild() {
      String label = security.label();
      if (label.isEmpty()) {
        return FigureReader.hasDigit(columns.cell(row, ColumnRole.SHARES))
            && (!security.suggestsCash() || !dateCell(row).isEmpty());
      }
      if (cursor.security() == null) {
        return FileDates.isWrittenDate(label);
      }
      // A spreadsheet may have turned a date in the symbol's place into a serial day.
      boolean samePrice =
          !priceAbove.isEmpty() && priceAbove.equals(columns.cell(row, ColumnRole.PRICE));
      return FileDates.isWrittenDate(label)
          || (samePrice
              && (FileDates.isDate(label) || label.matches("(?i)various|multiple|unknown"))
              && !FileDates.isDate(cursor.security()))
          || label.matches("(?i)(tax )?lot( ?#?\\d+)?")
          || (security.symbol().isEmpty()
              && !label.equals(cursor.security())
              && cursor.identifiers().contains(label));
    }

    private boolean isFlaggedLot() {
      return Stream.of(ColumnRole.LEVEL, ColumnRole.TYPE)
          .anyMatch(
              role ->
                  Phrase.of(columns.cell(row, role))
                      .is(Meaning.LOT, Meaning.ADJUSTED, Meaning.OPEN));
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
                time,
                columns.header().has(ColumnRole.AS_OF) ? TimeStamp.AS_OF : TimeStamp.GENERATED));
      }
      Figure balance = figure(ColumnRole.CASH);
      if (balance != null) {
        account
            .rows()
            .add(
                StatementRow.of(
                    RowKind.BALANCE,
                    row,
                    part,
                    columns.header().cell(columns.column(ColumnRole.CASH)),
                    balance));
      }
    }

    /** Cash has no shares, or shares that are worth 1 each. */
    private boolean isCash(@Nullable Figure shares) {
      if (!security.suggestsCash()
          && !(security.label().isEmpty() && Labels.isCash(Phrase.of(firstText(row))))) {
        return false;
      }
      double price = peek(row, ColumnRole.PRICE);
      double value = peek(row, ColumnRole.VALUE);
      if (security.isPlainCash() && (!security.symbol().equals("CASH") || !(price > 1.5))) {
        return true;
      }
      if (shares == null || shares.amount() == 0) {
        return !(price > 1);
      }
      return price == 1
          || (!(price > 0)
              && (Double.isNaN(value)
                  ? !columns.has(ColumnRole.VALUE) && security.isMoneyFund()
                  : Math.abs(value - shares.amount()) < 0.01));
    }

    private void addCash(RowKind kind, String label) {
      Figure amount = value();
      if (amount == null) {
        amount = figure(ColumnRole.SHARES);
      }
      if (amount == null) {
        int[] numbers =
            IntStream.range(0, row.width())
                .filter(
                    column ->
                        FigureReader.isNumber(row.cell(column))
                            && !row.cell(column).contains("%")
                            && !isIdColumn(column))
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
      if (kind == RowKind.CASH && !security.isPlainCash()) {
        account.note(row.line(), Cells.quote(label) + ", " + amount + ", counts as cash.");
      }
    }

    private boolean isIdColumn(int column) {
      return Stream.of(ColumnRole.ACCOUNT, ColumnRole.CODE, ColumnRole.AS_OF)
          .anyMatch(role -> columns.column(role) == column);
    }

    private void readWithoutShares() {
      Figure value = value();
      String shares = columns.cell(row, ColumnRole.SHARES);
      boolean ticker = TICKER.matcher(security.label()).matches();
      Phrase label = Phrase.of(security.label().isEmpty() ? firstText(row) : security.label());
      if (label.has(Meaning.ACCRUED)) {
        omit("since it is not yet paid", false);
      } else if (label.isKnown()
          && label.has(Meaning.ASSET_CLASS, Meaning.BOND, Meaning.DERIVATIVE, Meaning.SECURITY)
          && security.identifiers().size() <= 1) {
        cursor.head(row, part, label);
        account.note(row.line(), "left out, as a heading: " + ImportSource.excerpt(row));
      } else if (Labels.kindOf(label) == RowKind.AVAILABLE) {
        addCash(RowKind.AVAILABLE, security.label());
      } else if (value != null
          ? value.amount() == 0
          : !ticker
              && shares.isEmpty()
              && !FigureReader.hasDigit(columns.cell(row, ColumnRole.PRICE))) {
        account.note(row.line(), "left out, since it has no shares: " + ImportSource.excerpt(row));
      } else {
        account
            .rows()
            .add(StatementRow.of(RowKind.TITLE, row, part, symbol(security.identifiers()), value));
      }
    }

    private void readShares(double quantity, List<String> identifiers, boolean child) {
      if (identifiers.isEmpty()) {
        throw ImportLog.fault(
            "the row has shares, but nothing says of which security: " + ImportSource.excerpt(row));
      }
      double multiplier = peek(row, ColumnRole.MULTIPLIER);
      if (security.isDerivative() || multiplier > 1) {
        throw ImportLog.fault(
            "this is an option or another derivative, which cannot be held. Leave it out with --leave-out.");
      }
      if (quantity < 0
          || SHORT.matcher(columns.cell(row, ColumnRole.SIDE)).matches()
          || peek(row, ColumnRole.VALUE) < 0) {
        throw ImportLog.fault(
            "this is a short position, which cannot be held. Leave it out with --leave-out.");
      }
      RowValue priced = RowValue.read(columns, row, quantity, quoted, home, security);
      Figure cost = costs.read(row, quantity, priced, home);
      String dateCell =
          dateCell(row).isEmpty() && child && FileDates.isDate(security.label())
              ? security.label()
              : dateCell(row);
      LocalDate acquired = dates.acquired(dateCell, dateOrders);
      RowKind kind =
          child || isFlaggedLot()
              ? RowKind.CHILD
              : acquired == null ? RowKind.POSITION : RowKind.LOT;
      if (kind == RowKind.LOT
          && columns.has(ColumnRole.LEVEL)
          && Phrase.of(columns.cell(row, ColumnRole.LEVEL)).has(Meaning.REPORT, Meaning.HOLDING)) {
        kind = RowKind.POSITION;
      }
      String symbol = symbol(identifiers);
      String listing =
          child || names.symbol(identifiers) != null
              ? ""
              : security.isin().isEmpty()
                  ? requireNonNullElse(priced.local(), "")
                  : security.isin();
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
      if (priced.remark() != null) {
        account.note(row.line(), symbol + ": " + priced.remark());
      }
      if (cost == null ? costs.hasCosts() : cost.amount() == 0) {
        account.note(
            row.line(),
            symbol
                + (cost == null
                    ? " has no cost here."
                    : " has a cost of 0, so all its value counts as gain."));
      }
      if (!child && peek(row, ColumnRole.PRICE) == 1) {
        account.note(
            row.line(),
            symbol + " has a price of 1, and was read as a holding (--cash-symbol makes it cash).");
      }
    }

    private double shares(double quantity, RowValue priced) {
      if (priced.quoting() != Quoting.PERCENT_OF_FACE) {
        return quantity;
      }
      Double face = source.options().faceValue();
      if (face == null) {
        throw ImportLog.fault(
            "the quantity, %s, looks like a bond's face value, priced in percent. Give the face value that the market's price is for, as in --face-value 100, or leave it out with --leave-out. If the price is in pence, give --currency GBP."
                .formatted(Figure.show(quantity)));
      }
      return Figure.tidy(quantity / face);
    }

    private String symbol(List<String> identifiers) {
      String mapped = names.symbol(identifiers);
      return mapped != null
          ? mapped
          : SecurityRow.requireLegible(identifiers.isEmpty() ? firstText(row) : identifiers.get(0));
    }

    /** A parent's value already has that of its lots. */
    private void omit(String why, boolean partOfParent) {
      account.note(row.line(), "left out, " + why + ": " + ImportSource.excerpt(row));
      if (!partOfParent) {
        Figure value = FigureReader.isNumber(columns.cell(row, ColumnRole.VALUE)) ? value() : null;
        account
            .rows()
            .add(
                StatementRow.of(
                    RowKind.OMITTED,
                    row,
                    part,
                    security.label(),
                    value == null ? null : value.in(quoted)));
      }
    }

    private @Nullable Figure value() {
      List<Figure> values = RowValue.values(columns, row, home);
      return values.isEmpty()
          ? null
          : values.get(0).in(CurrencyMarks.PENCE.equals(quoted) ? null : quoted);
    }

    private @Nullable Figure figure(ColumnRole role) {
      return columns.figure(row, columns.column(role));
    }
  }
}
