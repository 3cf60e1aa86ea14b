package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.FileCursor.AccountCue;
import io.rebalancer.history.positions.StatementRow.RowRole;
import io.rebalancer.model.InvalidInputException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what is outside the tables of positions: titles, labelled values and tables of balances.
 */
final class LooseLines {

  private static final int LONGEST_LINE = 300;
  private static final int LONGEST_TITLE = 8;
  private static final int ISIN_LENGTH = 12;
  private static final Pattern FOR_ACCOUNT =
      Pattern.compile("(?i)\\bfor +(account:? +)?(.+?)(?:,? +(?:as of|as at|on|at|since) |$)");
  private static final Pattern ACCOUNT_NUMBER =
      Pattern.compile("(?:\\.\\.\\.|…|[*xX•]{2,}-?| -|#)\\d{3,}|\\d(?:[- ]?\\d){5,}");
  private static final Pattern REPORT_NAME = Pattern.compile("(?i)^\\D+ - account:? (?=\\S*\\d)");
  private static final Pattern BAR = Pattern.compile(" \\| ");
  private static final Pattern TELEPHONE =
      Pattern.compile("\\b\\d{3}[-) ]+\\d{3}[- ]\\d{4}\\b|\\+\\d\\d");
  private static final Pattern LABEL_END =
      Pattern.compile("(?<!\\d): *| *=(?= )|(?<=[\\p{L}.#°)]) (?:- )?(?=[-+(]?\\p{Sc}|\\S*\\d)");
  private static final Pattern TRAILING_DATE =
      Pattern.compile("(?i),? +(?:as (?:of|at)|vom|per|au|al) .*");
  private static final Pattern SECURITY =
      Pattern.compile(
          "\\(([A-Z][A-Z0-9./]{0,9})\\)|\\b([A-Z]{2}[A-Z0-9]{9}\\d)\\b|^([A-Z][A-Z0-9./]{0,9})(?=$|[ :,])|\\b[Ll]ots? .{0,12}?(?:for|of|-) ([A-Z][A-Z0-9./]{0,9})(?=$|[ ,])");

  private final FileCursor cursor;
  private final AmountReader figures;

  LooseLines(FileCursor cursor, AmountReader figures) {

    this.cursor = cursor;
    this.figures = figures;
  }

  /** Returns true if the line says something about an account. */
  boolean read(Row row, FilePart part) {
    List<String> cells =
        row.cells().stream()
            .flatMap(BAR::splitAsStream)
            .filter(cell -> !Cells.isMissing(cell))
            .toList();
    String text = String.join(" ", cells);
    if (cells.isEmpty() || text.length() > LONGEST_LINE) {
      return false;
    }
    boolean used = false;
    for (int i = 0; i < cells.size(); i++) {
      List<String> rest = cells.subList(i + 1, cells.size());
      Matcher end = LABEL_END.matcher(cells.get(i));
      if (end.find() && end.end() < cells.get(i).length()) {
        used |=
            readPair(
                row,
                part,
                cells.get(i).substring(0, end.start()),
                List.of(rejoined(cells.get(i).substring(end.end()), rest)),
                cells.get(i).contains(":"));
      } else if (!rest.isEmpty()) {
        used |= readPair(row, part, cells.get(i), rest, true);
      }
    }
    TimeStamp stamp =
        cells.size() == 2
                && Phrase.of(cells.get(0)).has(Meaning.DATE, Meaning.AS_OF, Meaning.GENERATED)
                && cells.get(1).matches("\\d{5}([.,]\\d+)?")
                && FileDates.isDate(cells.get(1))
            ? new TimeStamp(cells.get(1), TimeStamp.TITLE)
            : TimeStamp.find(text);
    if (stamp != null) {
      cursor.stamp(stamp);
    }
    return (!used
            && (cells.size() <= 2 || stamp != null)
            && readTitle(row, part, text, cells.size() == 1))
        || used
        || stamp != null;
  }

  /** In a line with no quotation marks, "Cash: 1,200.50" has been cut at its comma. */
  private static String rejoined(String value, List<String> rest) {
    StringBuilder whole = new StringBuilder(value);
    for (int i = 0; i < rest.size() && isCut(whole.toString(), rest.get(i)); i++) {
      whole.append(',').append(rest.get(i));
    }
    return whole.toString();
  }

  private static boolean isCut(String number, String next) {
    return number.matches("\\D{0,5}\\d{1,3}([.,]\\d{3})*")
        && next.matches("\\d{2,3}(\\.\\d+)?\\D{0,5}");
  }

  private boolean readPair(
      Row row, FilePart part, String label, List<String> values, boolean labelled) {
    Phrase phrase = Phrase.of(label);
    String value = values.get(0);
    AccountCue cue = cueOf(phrase);
    if (cue != null) {
      String id = TRAILING_DATE.matcher(value).replaceFirst("");
      boolean plausible =
          !FileDates.isWrittenDate(id)
              && !id.matches(".*\\d[.,]\\d\\d\\D*")
              && !Phrase.of(id).has(Meaning.REPORT)
              && (labelled || id.matches(".*\\d{3}.*"));
      if (plausible) {
        cursor.nameAccount(id, cue);
      }
      return plausible;
    }
    if (labelled && phrase.is(Meaning.CLIENT, Meaning.NAME)) {
      cursor.offerTitle(value);
    }
    if (phrase.is(Meaning.CURRENCY, Meaning.BASE, Meaning.ACCOUNT, Meaning.AS_OF)
        && CurrencyMarks.isCode(value)) {
      if (phrase.length() > 1) {
        cursor.current().reportIn(value);
      } else {
        cursor.quoteIn(value);
      }
      return true;
    }
    if (labelled && (phrase.is(Meaning.SYMBOL, Meaning.SECURITY) || phrase.is(Meaning.ISIN))) {
      cursor.passTitle(value, true);
      return true;
    }
    RowRole kind = Labels.kindOf(phrase);
    int at = CurrencyMarks.isCode(value) && values.size() > 1 ? 1 : 0;
    if (kind == null || !AmountReader.isNumber(values.get(at)) || values.get(at).contains("%")) {
      return false;
    }
    if (kind == RowRole.TOTAL
        && Labels.isCash(cursor.heading())
        && part.header().width() == 2
        && part.header().has(ColumnRole.CURRENCY)) {
      // The sum of a list of balances by currency.
      kind = RowRole.BALANCE;
    }
    if (values.size() > at + 1 && isCut(values.get(at), values.get(at + 1))) {
      cursor
          .current()
          .refuse(
              row.line(),
              label
                  + ": the amount may have been cut at a comma, and needs quotation marks: "
                  + ImportSource.excerpt(row));
    }
    String currency =
        values.stream()
            .limit(2)
            .filter(CurrencyMarks::isCode)
            .findFirst()
            .orElse(phrase.currency());
    add(cursor.current(), kind, row, part, label, values.get(at), currency);
    return true;
  }

  private static @Nullable AccountCue cueOf(Phrase label) {
    if (label.is(
        Meaning.ACCOUNT,
        Meaning.NUMBER,
        Meaning.KEY,
        Meaning.CLIENT,
        Meaning.SECURITY,
        Meaning.HOLDING)) {
      return label.has(Meaning.NUMBER) ? AccountCue.NUMBER : AccountCue.LABELLED;
    }
    if (label.has(Meaning.NAME) && label.is(Meaning.ACCOUNT, Meaning.NAME, Meaning.NUMBER)) {
      return AccountCue.NAME;
    }
    return label.has(Meaning.NUMBER, Meaning.KEY)
            && label.is(Meaning.CLIENT, Meaning.NUMBER, Meaning.KEY)
        ? AccountCue.CLIENT
        : null;
  }

  /** A title may name an account, a security whose lots follow, or a group of holdings. */
  private boolean readTitle(Row row, FilePart part, String text, boolean alone) {
    Phrase phrase = Phrase.of(FileDates.withoutDates(text));
    String security = security(text);
    cursor.passTitle(security, phrase.has(Meaning.LOT));
    Matcher titled = FOR_ACCOUNT.matcher(text);
    if (titled.find()
        && Phrase.of(text.substring(0, titled.start()))
            .has(
                Meaning.HOLDING,
                Meaning.LOT,
                Meaning.REPORT,
                Meaning.AS_OF,
                Meaning.ACCOUNT,
                Meaning.VALUE,
                Meaning.GAIN)
        && !text.endsWith(".")) {
      return readOwner(titled.group(2), titled.group(1) != null, security);
    }
    String title = TRAILING_DATE.matcher(text).replaceFirst("");
    if (Phrase.of(title).length() > LONGEST_TITLE
        || text.endsWith(".")
        || (!Character.isLetterOrDigit(text.charAt(0)) && !text.matches("[.*…]{2,}\\d+"))) {
      return false;
    }
    boolean isin = security != null && security.length() == ISIN_LENGTH;
    if (!isin && hasAccountNumber(title) && (alone || phrase.has(Meaning.WRAPPER))) {
      cursor.nameAccount(REPORT_NAME.matcher(title).replaceFirst(""), AccountCue.NUMBERED_TITLE);
      return true;
    }
    if (!alone || FileDates.lastIn(title) != null || title.contains(":")) {
      return false;
    }
    if (phrase.has(Meaning.WRAPPER)
        && !phrase.has(Meaning.REPORT, Meaning.HOLDING, Meaning.TOTAL, Meaning.BOND)) {
      cursor.nameAccount(title, AccountCue.WRAPPER);
      return true;
    }
    boolean heading =
        phrase.unknown() == 0
            || phrase.has(Meaning.ASSET_CLASS, Meaning.BOND, Meaning.DERIVATIVE, Meaning.CASH);
    if (heading) {
      cursor.head(row, part, phrase);
    }
    if ((!heading || (phrase.has(Meaning.ACCOUNT) && !phrase.has(Meaning.HOLDING, Meaning.VALUE)))
        && !phrase.has(Meaning.LOT, Meaning.REPORT)) {
      cursor.offerTitle(title);
    }
    return false;
  }

  /** Reads the X of "Positions for X as of". */
  private boolean readOwner(String id, boolean calledAccount, @Nullable String security) {
    Phrase phrase = Phrase.of(id);
    if (phrase.has(Meaning.REPORT)
        || id.equals(security)
        || (FileDates.lastIn(id) != null && !id.matches(".*\\d{8}.*"))) {
      return false;
    }
    boolean account =
        calledAccount
            || hasAccountNumber(id)
            || id.matches(".*\\b(?!20\\d\\d\\b)\\d{3}.*")
            || phrase.has(Meaning.WRAPPER);
    if (account) {
      cursor.nameAccount(id, AccountCue.LABELLED);
    } else {
      cursor.offerTitle(id);
    }
    return account;
  }

  private static boolean hasAccountNumber(String title) {
    String text = title.matches(".*\\d{8}.*") ? title : FileDates.withoutDates(title);
    return !TELEPHONE.matcher(text).find()
        && (ACCOUNT_NUMBER.matcher(text).find()
            || (text.matches(".*\\d{3}.*") && Phrase.of(text).has(Meaning.WRAPPER)));
  }

  private static @Nullable String security(String title) {
    return SECURITY
        .matcher(title)
        .results()
        .flatMap(found -> IntStream.rangeClosed(1, found.groupCount()).mapToObj(found::group))
        .filter(name -> name != null && Phrase.of(name).unknown() > 0)
        .reduce((first, later) -> later)
        .orElse(null);
  }

  /** Reads a row of a table of balances. Its label is in the header, or else in the row. */
  boolean readSummary(Row row, FilePart part, boolean onlyRow) {
    TableHeader header = part.header();
    String printed = row.cell(header.accountColumn(row));
    boolean named = !Cells.isMissing(printed) && !Phrase.of(printed).has(Meaning.TOTAL);
    if (named && onlyRow) {
      cursor.nameAccount(printed, AccountCue.LABELLED);
    } else if (!named && header.has(ColumnRole.ACCOUNT)) {
      return false;
    }
    AccountStatement account = named && !onlyRow ? cursor.inColumn(printed) : cursor.current();
    String currency = row.cells().stream().filter(CurrencyMarks::isCode).findFirst().orElse(null);
    String label =
        row.cells().stream()
            .filter(cell -> !cell.isEmpty() && !cell.equals(printed) && !CurrencyMarks.isCode(cell))
            .findFirst()
            .orElse("");
    RowRole labelled = summaryKind(Phrase.of(label), header);
    int last = header.width() - 1;
    if (labelled == RowRole.TOTAL
        && isCashLedger(header)
        && AmountReader.isNumber(row.cell(last))) {
      add(account, RowRole.BALANCE, row, part, label, row.cell(last), currency);
      return true;
    }
    boolean used = named && onlyRow;
    for (int column = 0; column < row.width(); column++) {
      Phrase title = header.phrase(column);
      if (ColumnRole.AS_OF.rank(title) >= 0
          && title.isKnown()
          && FileDates.isDate(row.cell(column))
          && (named || onlyRow)) {
        account.stamp(
            row.line(),
            new TimeStamp(
                row.cell(column),
                title.has(Meaning.AS_OF) ? TimeStamp.AS_OF : TimeStamp.GENERATED));
      }
      if (!AmountReader.isNumber(row.cell(column)) || title.percent()) {
        continue;
      }
      String in = CurrencyMarks.firstKnown(title.currency(), currency);
      RowRole kind = Labels.kindOf(title);
      boolean amount =
          title.is(Meaning.TOTAL, Meaning.CURRENT)
              || title.is(Meaning.VALUE, Meaning.CURRENT, Meaning.TOTAL)
              || title.is(Meaning.AMOUNT, Meaning.CURRENT);
      if (amount && labelled != null && labelled != RowRole.TOTAL) {
        add(account, labelled, row, part, label, row.cell(column), in);
        return true;
      }
      if (kind != null && (kind != RowRole.TOTAL || named || onlyRow)) {
        add(account, kind, row, part, header.cell(column), row.cell(column), in);
        used = true;
      }
    }
    return used;
  }

  /** Dated payments with a running balance, whose row of totals ends in the cash. */
  private boolean isCashLedger(TableHeader header) {
    return Labels.isCash(cursor.heading())
        && header.phrase(0).is(Meaning.DATE)
        && header.cell(header.width() - 1).equalsIgnoreCase("balance");
  }

  /** In a table of market values under a title of cash, each row but the total is a part of it. */
  private @Nullable RowRole summaryKind(Phrase label, TableHeader header) {
    RowRole kind = Labels.kindOf(label);
    if (!Labels.isCash(cursor.heading()) || !header.isValuedToday() || label.has(Meaning.TOTAL)) {
      return kind;
    }
    return kind == RowRole.BALANCE || label.has(Meaning.SWEEP, Meaning.DEPOSIT)
        ? RowRole.CASH
        : kind;
  }

  private void add(
      AccountStatement account,
      RowRole kind,
      Row row,
      FilePart part,
      String label,
      String cell,
      @Nullable String currency) {
    try {
      account
          .rows()
          .add(
              StatementRow.of(
                  kind, row, part, label, requireNonNull(figures.read(cell)).in(currency)));
    } catch (InvalidInputException e) {
      account.refuse(row.line(), label + ": " + e.getMessage());
    }
  }
}
