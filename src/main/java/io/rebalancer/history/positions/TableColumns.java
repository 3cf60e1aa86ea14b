package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.TableHeader.ColumnMatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table of positions. The headers propose them, and the cells decide: a column
 * must have the right shape, and shares times price should give the value.
 */
final class TableColumns {

  private static final int MOST_CANDIDATES = 4;

  /** The kinds of an employee's shares, which one account holds together. */
  private static final Pattern AWARD =
      Pattern.compile("(?i)^(?:espp|[rp]s[ua]?)$|^(?:rest|perf)\\S* (?:stock|share)");

  private final TableHeader header;
  private final ColumnShapes shapes;
  private final List<Row> sample;
  private final Map<ColumnRole, List<Integer>> columns = new EnumMap<>(ColumnRole.class);
  private final Map<Integer, AmountReader> readers = new HashMap<>();
  private final Map<Integer, Integer> currencyColumns = new HashMap<>();
  private AmountReader fallback;

  /** Takes the rows of all the file's tables that have this header. */
  TableColumns(TableHeader header, List<Row> rows, AmountReader fileReader) {
    this.header = header;
    fallback = fileReader;
    List<Row> data =
        rows.stream()
            .filter(
                row ->
                    row.count(cell -> !cell.isEmpty()) > 1
                        && row.cells().stream().anyMatch(AmountReader::isNumber))
            .toList();
    shapes = ColumnShapes.of(data);
    sample = shapes.rows();
    findMarks(data);
    chooseAmounts();
    chooseNames();
    chooseCurrencies();
  }

  private void findMarks(List<Row> rows) {
    Stream.of(
            ColumnRole.SHARES,
            ColumnRole.PRICE,
            ColumnRole.VALUE,
            ColumnRole.COST,
            ColumnRole.UNIT_COST,
            ColumnRole.GAIN)
        .flatMap(role -> numeric(role).stream())
        .map(ColumnMatch::column)
        .distinct()
        .forEach(
            column -> {
              AmountReader own =
                  new AmountReader(null, false).within(rows.stream().map(row -> row.cell(column)));
              if (own.mark() != null && !fallback.chosen()) {
                readers.put(column, own);
              }
            });
    Set<AmountReader> shown = Set.copyOf(readers.values());
    if (fallback.mark() == null && shown.size() == 1) {
      fallback = shown.iterator().next();
    }
    if (fallback.mark() == null) {
      AmountReader undecided = fallback;
      AmountReader point = new AmountReader(DecimalMark.POINT, false);
      fallback = point;
      long withPoint = bestFit();
      fallback = new AmountReader(DecimalMark.COMMA, false);
      long withComma = bestFit();
      if (withPoint >= withComma) {
        fallback = withPoint > withComma ? point : undecided;
      }
    }
  }

  private long bestFit() {
    return numeric(ColumnRole.SHARES).stream()
        .mapToLong(
            shares -> fit(shares.column(), numeric(ColumnRole.PRICE), numeric(ColumnRole.VALUE)))
        .max()
        .orElse(0);
  }

  /** The most sample rows in which these shares times one of the prices give one of the values. */
  private long fit(int shares, List<ColumnMatch> prices, List<ColumnMatch> values) {
    long best = 0;
    for (ColumnMatch price : prices) {
      for (ColumnMatch value : values) {
        if (shares != price.column()
            && shares != value.column()
            && price.column() != value.column()) {
          best =
              Math.max(
                  best,
                  sample.stream()
                      .filter(row -> fits(row, shares, price.column(), value.column()))
                      .count());
        }
      }
    }
    return best;
  }

  private boolean fits(Row row, int shares, int price, int value) {
    double ratio = peek(row, value) / (peek(row, shares) * peek(row, price));
    return Math.abs(ratio - 1) < 0.005 || Math.abs(100 * ratio - 1) < 0.005;
  }

  private void chooseAmounts() {
    List<ColumnMatch> prices = numeric(ColumnRole.PRICE);
    List<ColumnMatch> values = numeric(ColumnRole.VALUE);
    int shares = chooseShares(prices, values);
    put(ColumnRole.SHARES, Stream.of(shares));
    put(
        ColumnRole.PRICE,
        confirmed(prices, shares, price -> fit(shares, List.of(price), values)).limit(1));
    put(
        ColumnRole.VALUE,
        confirmed(values, shares, value -> Math.min(1, fit(shares, prices, List.of(value))))
            .filter(column -> column != column(ColumnRole.PRICE)));
    for (ColumnRole role :
        List.of(ColumnRole.CASH, ColumnRole.MULTIPLIER, ColumnRole.EXCHANGE_RATE)) {
      put(
          role,
          numeric(role).stream()
              .filter(ColumnMatch::isSure)
              .map(ColumnMatch::column)
              .filter(column -> !isTaken(column)));
    }
  }

  private int chooseShares(List<ColumnMatch> prices, List<ColumnMatch> values) {
    List<ColumnMatch> candidates = numeric(ColumnRole.SHARES);
    if (candidates.isEmpty() && header.has(ColumnRole.SHARES)) {
      return header.column(ColumnRole.SHARES);
    }
    List<Integer> best =
        confirmed(candidates, -1, shares -> fit(shares.column(), prices, values)).toList();
    if (best.isEmpty()) {
      throw ImportLog.fault(
          "has no column that is clearly the number of shares. Name it with --column shares=HEADER.");
    }
    int first = best.get(0);
    // The shares that can be sold are all that are held only if no other column counts any.
    boolean partial = Cells.key(header.cell(first)).contains("sellable");
    for (int other : partial ? candidates.stream().map(ColumnMatch::column).toList() : best) {
      if (fit(first, prices, values) == 0
          && sample.stream()
              .anyMatch(
                  row ->
                      !row.cell(other).isEmpty()
                          && peek(row, other) != 0
                          && !row.cell(first).equals(row.cell(other)))) {
        throw ImportLog.fault(
            "has two columns that may be the number of shares, %s and %s. Choose with --column shares=HEADER."
                .formatted(Cells.quote(header.cell(first)), Cells.quote(header.cell(other))));
      }
    }
    return first;
  }

  /** The columns that are sure or fit some rows, those that fit the most first. */
  private static Stream<Integer> confirmed(
      List<ColumnMatch> candidates, int except, Function<ColumnMatch, Long> fit) {
    Map<ColumnMatch, Long> fits =
        candidates.stream().collect(Collectors.toMap(match -> match, fit));
    return candidates.stream()
        .filter(
            match ->
                match.column() != except && (match.isSure() || fits.getOrDefault(match, 0L) > 0))
        .sorted(Comparator.comparingLong(match -> -fits.getOrDefault(match, 0L)))
        .map(ColumnMatch::column);
  }

  private void chooseNames() {
    choose(
        ColumnRole.ACCOUNT,
        match ->
            (match.isSure() && !shapes.isHeadings(match.column()))
                || (!match.isSure()
                    && shapes.isText(match.column())
                    && !shapes.isMarginType(match.column())
                    && !shapes.mostly(match.column(), AWARD.asPredicate()))
                || shapes.mostly(match.column(), cell -> cell.matches("\\d{4,}")));
    choose(
        ColumnRole.SYMBOL,
        match ->
            match.isSure()
                || (shapes.isText(match.column())
                    && shapes.mostly(match.column(), RowShape::isTicker)));
    choose(ColumnRole.ISIN, match -> true);
    choose(
        ColumnRole.CODE,
        match -> match.isSure() && shapes.mostly(match.column(), RowShape::isTicker));
    choose(
        ColumnRole.NAME,
        match -> match.rank() == ColumnMatch.CHOSEN || shapes.isText(match.column()));
    choose(
        ColumnRole.ACQUIRED,
        match -> match.isSure() || shapes.mostly(match.column(), FileDates::isDate));
    choose(ColumnRole.LEVEL, ColumnMatch::isSure);
    choose(ColumnRole.BASE_CURRENCY, ColumnMatch::isSure);
    // Beside a lot's date, "Long/Short" is its holding period.
    choose(
        ColumnRole.SIDE,
        match -> match.isSure() || (match.rank() < ColumnRole.LOOSE && !has(ColumnRole.ACQUIRED)));
    put(
        ColumnRole.TYPE,
        header.matches(ColumnRole.TYPE).stream()
            .map(ColumnMatch::column)
            .filter(column -> !shapes.isMarginType(column)));
    choose(
        ColumnRole.AS_OF,
        match ->
            match.rank() < ColumnRole.LOOSE && shapes.mostly(match.column(), FileDates::isDate));
    if (has(ColumnRole.AS_OF) && !header.has(ColumnRole.AS_OF)) {
      int column = column(ColumnRole.AS_OF);
      columns.remove(ColumnRole.AS_OF);
      PlainDate.role(this, column).ifPresent(role -> put(role, Stream.of(column)));
    }
  }

  /**
   * One column of currencies is the security's. Of several, each is that of the amount beside it.
   */
  private void chooseCurrencies() {
    List<Integer> found =
        IntStream.range(0, header.width())
            .filter(column -> !isTaken(column) || columns(ColumnRole.VALUE).contains(column))
            .filter(
                column ->
                    shapes.mostly(column, CurrencyMarks::isCode)
                        || (shapes.isText(column)
                            && header.matches(ColumnRole.CURRENCY).stream()
                                .anyMatch(match -> match.column() == column && match.isSure())))
            .boxed()
            .toList();
    long afterAmounts = found.stream().filter(column -> shapes.isNumeric(column - 1)).count();
    int side =
        afterAmounts >= found.stream().filter(column -> shapes.isNumeric(column + 1)).count()
            ? -1
            : 1;
    List<Integer> general = new ArrayList<>();
    for (int column : found) {
      if (found.size() > 1
          && shapes.isNumeric(column + side)
          && column + side != column(ColumnRole.SHARES)) {
        currencyColumns.put(column + side, column);
      } else {
        general.add(column);
      }
    }
    put(
        ColumnRole.CURRENCY,
        header.chosen().contains(ColumnRole.CURRENCY)
            ? header.matches(ColumnRole.CURRENCY).stream().map(ColumnMatch::column)
            : general.stream());
  }

  private void choose(ColumnRole role, Predicate<ColumnMatch> test) {
    put(
        role,
        header.matches(role).stream()
            .filter(match -> !isTaken(match.column()) && test.test(match))
            .sorted(Comparator.comparingLong(match -> -variety(role, match)))
            .map(ColumnMatch::column)
            .limit(1));
  }

  /** A column with cells beats an empty one, and of two names, that which tells more rows apart. */
  private long variety(ColumnRole role, ColumnMatch match) {
    long distinct = shapes.filled(match.column()).distinct().count();
    if (role == ColumnRole.ACCOUNT
        && !sample.isEmpty()
        && match.column() == header.accountColumn(sample.get(0))) {
      return 2 * Math.min(distinct, 1);
    }
    return role == ColumnRole.NAME && match.isSure() ? 2 * distinct : Math.min(distinct, 1);
  }

  private void put(ColumnRole role, Stream<Integer> chosen) {
    columns.put(role, chosen.toList());
  }

  boolean isTaken(int column) {
    return columns.values().stream().anyMatch(taken -> taken.contains(column));
  }

  /** The best columns for this role that hold numbers. */
  List<ColumnMatch> numeric(ColumnRole role) {
    boolean mayBePercent = role == ColumnRole.PRICE || role == ColumnRole.UNIT_COST;
    return header.matches(role).stream()
        .filter(
            match ->
                match.rank() == ColumnMatch.CHOSEN
                    || (shapes.isNumeric(match.column())
                        && (mayBePercent
                            || !shapes.mostly(
                                match.column(),
                                cell -> cell.contains("%") && !cell.contains("$")))))
        .limit(MOST_CANDIDATES)
        .toList();
  }

  TableHeader header() {
    return header;
  }

  boolean hasCurrencies() {
    return has(ColumnRole.CURRENCY) || !currencyColumns.isEmpty();
  }

  List<Row> sample() {
    return sample;
  }

  boolean has(ColumnRole role) {
    return column(role) >= 0;
  }

  List<Integer> columns(ColumnRole role) {
    return columns.getOrDefault(role, List.of());
  }

  int column(ColumnRole role) {
    return columns(role).isEmpty() ? -1 : columns(role).get(0);
  }

  /** The row's text for this role, or "" if it has none. */
  String cell(Row row, ColumnRole role) {
    String cell = row.cell(column(role));
    // NA and NAN are tickers too.
    boolean ticker =
        role == ColumnRole.SYMBOL
            && (cell.equals("NA") || cell.equals("NAN") || cell.equals("NAT"));
    return Cells.isMissing(cell) && !ticker ? "" : cell;
  }

  /** Reads a cell, with the currency that it, its header or the column beside it states. */
  @Nullable CellAmount figure(Row row, int column) {
    CellAmount figure = readers.getOrDefault(column, fallback).read(row.cell(column));
    return figure == null
        ? null
        : figure
            .in(CurrencyMarks.ofCell(row.cell(currencyColumns.getOrDefault(column, -1))))
            .in(header.phrase(column).currency());
  }

  double peek(Row row, ColumnRole role) {
    return peek(row, column(role));
  }

  /** For weighing evidence: the amount, or NaN if the cell has no clear one. */
  double peek(Row row, int column) {
    return readers.getOrDefault(column, fallback).peek(row.cell(column));
  }

  /** The one currency that the headers of values and costs name, or null. */
  @Nullable String reportingCurrency() {
    List<String> named =
        Stream.of(ColumnRole.VALUE, ColumnRole.COST, ColumnRole.UNIT_COST, ColumnRole.GAIN)
            .flatMap(role -> header.matches(role).stream())
            .map(match -> header.phrase(match.column()).currency())
            .filter(
                currency ->
                    CurrencyMarks.isExact(currency) && !CurrencyMarks.PENCE.equals(currency))
            .distinct()
            .toList();
    return named.size() == 1 ? named.get(0) : null;
  }

  /** A column of dates that was not read, where the table seems to have no lots. */
  Optional<String> unreadDates() {
    return IntStream.range(0, header.width())
        .filter(
            column ->
                !has(ColumnRole.ACQUIRED)
                    && !isTaken(column)
                    && !header.phrase(column).has(Meaning.NOISE, Meaning.PRICE)
                    && shapes.mostly(column, FileDates::isWrittenDate))
        .mapToObj(header::cell)
        .findFirst();
  }

  /** Says which column was read as what, as in {@code symbol "Code"}. */
  Stream<String> describe() {
    return Stream.of(
            ColumnRole.ACCOUNT,
            ColumnRole.SYMBOL,
            ColumnRole.ISIN,
            ColumnRole.NAME,
            ColumnRole.SHARES,
            ColumnRole.PRICE,
            ColumnRole.VALUE,
            ColumnRole.ACQUIRED,
            ColumnRole.AS_OF)
        .filter(this::has)
        .map(role -> role.option() + " " + Cells.quote(header.cell(column(role))));
  }
}
