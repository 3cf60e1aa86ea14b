package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.model.internal.InputRange;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words of a row of positions: what it names, and what kind of thing that is. */
final class SecurityRow {

  private static final Pattern FOOTNOTE = Pattern.compile(" ?(?:[*†‡]{1,3}\\d?|[¹²³]| !.*)$");
  private static final Pattern MONEY_FUND = Pattern.compile("[A-Z]{3}XX");
  private static final Pattern OPTION_SYMBOL =
      Pattern.compile(
          "-?[A-Z.]{1,6}\\d? *\\d{6} ?[CP] ?\\d[\\d.]*|\\S{1,8} (?:\\d\\d?/\\d\\d?/\\d{2,4}|\\d\\d?[A-Z]{3}\\d\\d) \\$?[\\d.]+ [CP]|\\S{1,8} [CP][\\d.]+ \\d\\d?[A-Z]{3}\\d\\d|[A-Z]{1,6}\\d\\d?[A-Za-z]{3}\\d\\d[CP][\\d.]+");
  private static final Pattern OPTION_NAME =
      Pattern.compile(
          "(?i)^(?:call|put) .*\\d|\\d.*(?<!covered) (?:call|put)s?(?: \\(.*\\))?$|\\b(?:call|put) \\$?\\d");
  private static final Pattern FUND_NAME = Pattern.compile("(?i)\\b(?:etf|fund|ucits|index)\\b");
  private static final Pattern CURRENCY_NAME =
      Pattern.compile(
          "(?i)(?:[\\p{L}.]+[ .]){0,2}(?:dollars?|euros?|pounds?|sterling|francs?|yen|kron(?:a|e|or|er))(?: currency)?");

  /** A ticker with its exchange, or a US fund's. Other words in brackets may be "(ACC)". */
  private static final Pattern TICKER_IN_NAME =
      Pattern.compile("\\((?:[A-Z]{3,6}:|(?=[A-Z]{4}X\\)))([A-Z0-9.]{1,12})\\)$");

  private static final Pattern SYMBOL_AND_NAME =
      Pattern.compile("(?i)(?:symbol|ticker)(?: ?/ ?name|\\W+description)");
  private static final Pattern TICKER_THEN_NAME =
      Pattern.compile("([A-Z]{1,5}(?:[./][A-Z])?) +(?:- )?\\S{2}.*");
  private static final Pattern COUPON = Pattern.compile("\\d ?%");
  private static final Pattern SCIENTIFIC = Pattern.compile("\\d[.,]\\d+E\\+\\d+");

  private final String symbol;
  private final String isin;
  private final String name;
  private final List<String> identifiers;
  private final List<Phrase> labels;
  private final List<Phrase> types = new ArrayList<>();
  private final boolean starred;

  /** Takes the heading above the row for one of its types. */
  SecurityRow(TableColumns table, Row row, Phrase heading) {
    String printed = text(table, row, ColumnRole.SYMBOL);
    Matcher leading = TICKER_THEN_NAME.matcher(printed);
    boolean both = leading.matches() && hasSymbolAndName(table, row);
    name = both ? printed : text(table, row, ColumnRole.NAME);
    Matcher inName = TICKER_IN_NAME.matcher(name);
    if (both) {
      symbol = leading.group(1);
    } else {
      symbol = !table.has(ColumnRole.SYMBOL) && inName.find() ? inName.group(1) : printed;
    }
    isin = text(table, row, ColumnRole.ISIN);
    starred = table.cell(row, ColumnRole.SYMBOL).endsWith("**");
    String code =
        padded(
            text(table, row, ColumnRole.CODE), table.header().cell(table.column(ColumnRole.CODE)));
    identifiers = Stream.of(symbol, isin, code, name).filter(text -> !text.isEmpty()).toList();
    labels =
        identifiers.stream().filter(text -> !AmountReader.isNumber(text)).map(Phrase::of).toList();
    table.columns(ColumnRole.TYPE).forEach(column -> types.add(Phrase.of(row.cell(column))));
    types.add(heading);
  }

  /** Cash in such a column has a name alone, and no price but 1. */
  private static boolean hasSymbolAndName(TableColumns table, Row row) {
    double price = table.peek(row, ColumnRole.PRICE);
    return !table.has(ColumnRole.NAME)
        && price > 0
        && price != 1
        && SYMBOL_AND_NAME.matcher(table.header().cell(table.column(ColumnRole.SYMBOL))).matches();
  }

  private static String text(TableColumns table, Row row, ColumnRole role) {
    String cell = table.cell(row, role);
    // One character too many keeps an overlong symbol invalid, and the patterns quick.
    return FOOTNOTE
        .matcher(cell.substring(0, Math.min(cell.length(), InputRange.LONGEST_NAME + 1)))
        .replaceFirst("");
  }

  /** Puts back the leading zeros that a spreadsheet drops from a code of a fixed length. */
  private static String padded(String code, String header) {
    int length =
        switch (Cells.key(header).replaceFirst("(number|no|code)$", "")) {
          case "cusip" -> 9;
          case "sedol" -> 7;
          case "wkn" -> 6;
          default -> 0;
        };
    return code.length() < length && code.matches("\\d+")
        ? "0".repeat(length - code.length()) + code
        : code;
  }

  /** Throws if a spreadsheet has rounded an id, or its encoding is unknown. */
  static String requireLegible(String id) {
    if (SCIENTIFIC.matcher(id).matches()) {
      throw ImportLog.fault(
          Cells.quote(id)
              + " is a long number that a spreadsheet has rounded. Use the broker's own file.");
    }
    if (id.indexOf('\uFFFD') >= 0) {
      throw ImportLog.fault(
          Cells.quote(id) + " cannot be read. Give the file's encoding with --encoding.");
    }
    return id;
  }

  /** The symbol, the ISIN, another code and the name, as far as the row has them. */
  List<String> identifiers() {
    return identifiers;
  }

  String label() {
    return identifiers.isEmpty() ? "" : identifiers.get(0);
  }

  String symbol() {
    return symbol;
  }

  String isin() {
    return isin;
  }

  String name() {
    return name;
  }

  /**
   * Returns true if the words suggest cash. The figures must agree, since CASH is also a ticker.
   */
  boolean suggestsCash() {
    return starred
        || isMoneyFund()
        || CURRENCY_NAME.matcher(name).matches()
        || CurrencyMarks.isCode(label())
        || Stream.concat(labels.stream(), types.stream())
            .anyMatch(phrase -> phrase.has(Meaning.CASH, Meaning.SWEEP, Meaning.DEPOSIT));
  }

  /** Returns true if the row names no security, and says only "cash", perhaps of a currency. */
  boolean isPlainCash() {
    boolean named =
        labels.stream().anyMatch(Labels::isCash)
            || (CurrencyMarks.isCode(label()) && types.stream().anyMatch(Labels::isCash));
    return named && labels.stream().allMatch(label -> label.length() == 0 || Labels.isCash(label));
  }

  boolean isMoneyFund() {
    return MONEY_FUND.matcher(symbol).matches();
  }

  boolean isDerivative() {
    return types.stream()
            .anyMatch(
                type ->
                    type.has(Meaning.DERIVATIVE)
                        && type.unknown() <= 1
                        && !type.has(Meaning.WRAPPER))
        || OPTION_SYMBOL.matcher(symbol).matches()
        || OPTION_SYMBOL.matcher(name).matches()
        || Stream.of(symbol, name)
            .anyMatch(text -> OPTION_NAME.matcher(text).find() && !FUND_NAME.matcher(text).find());
  }

  /** Returns true for a name with a coupon, where a word or the type says that it is a bond. */
  boolean isBond() {
    return COUPON.matcher(name).find()
        && !FUND_NAME.matcher(name).find()
        && Stream.concat(labels.stream(), types.stream())
            .anyMatch(phrase -> phrase.has(Meaning.BOND));
  }

  /** Returns true for a name with a coupon, or a type that says bond. */
  boolean mayBeBond() {
    return COUPON.matcher(name).find() || types.stream().anyMatch(type -> type.has(Meaning.BOND));
  }
}
