package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Row;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A row of headers, and the roles that each column may have by its words alone. */
final class TableHeader {

  /** A column that may have a role. The rank is that of {@link ColumnRole#rank}. */
  record ColumnMatch(int column, int rank) {
    static final int CHOSEN = -1;

    boolean isSure() {
      return rank < ColumnRole.GUESS;
    }
  }

  /** Ends the header of cells such as "+$58.20 +1.27%". */
  private static final Pattern AMOUNT_AND_PERCENT =
      Pattern.compile("(?i) \\$ ?(?:chg|/) ?%(?: chg)?$");

  private final List<String> cells;
  private final List<Phrase> phrases;
  private final Map<ColumnRole, List<ColumnMatch>> matches = new EnumMap<>(ColumnRole.class);
  private final Set<ColumnRole> chosen = EnumSet.noneOf(ColumnRole.class);

  TableHeader(List<String> cells, Map<String, String> userColumns) {
    this.cells = cells;
    phrases =
        cells.stream()
            .map(TableHeader::withoutDate)
            .map(cell -> AMOUNT_AND_PERCENT.matcher(cell).replaceFirst(""))
            .map(Phrase::of)
            .toList();
    Set<Integer> taken = new HashSet<>();
    for (ColumnRole role : ColumnRole.values()) {
      String given = userColumns.get(role.option());
      int column = given == null ? -1 : find(given);
      if (column >= 0 || "none".equals(given)) {
        chosen.add(role);
        taken.add(column);
        matches.put(
            role, column < 0 ? List.of() : List.of(new ColumnMatch(column, ColumnMatch.CHOSEN)));
      }
    }
    for (ColumnRole role : ColumnRole.values()) {
      matches.computeIfAbsent(role, key -> detect(role, taken));
    }
  }

  /** Makes "Value" of "Value as of 13/03/2026". */
  private static String withoutDate(String cell) {
    return FileDates.lastIn(cell) == null
        ? cell
        : FileDates.withoutDates(cell).replaceFirst("(?i) (as of|as at|au|al|vom|zum)\\b", "");
  }

  private List<ColumnMatch> detect(ColumnRole role, Set<Integer> taken) {
    return IntStream.range(0, cells.size())
        .filter(column -> !taken.contains(column) && !phrase(column).words().isEmpty())
        .mapToObj(column -> new ColumnMatch(column, role.rank(phrase(column))))
        .filter(match -> match.rank() >= 0)
        .sorted(Comparator.comparingInt(ColumnMatch::rank))
        .toList();
  }

  private int find(String given) {
    if (given.matches("[1-9]\\d{0,3}")) {
      int column = Integer.parseInt(given) - 1;
      return cell(column).isEmpty() ? -1 : column;
    }
    return IntStream.range(0, cells.size())
        .filter(column -> cell(column).equalsIgnoreCase(given))
        .findFirst()
        .orElse(-1);
  }

  int width() {
    return cells.size();
  }

  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  Phrase phrase(int column) {
    return column >= 0 && column < cells.size() ? phrases.get(column) : Phrase.of("");
  }

  /** The columns that may have this role, best first. */
  List<ColumnMatch> matches(ColumnRole role) {
    return matches.getOrDefault(role, List.of());
  }

  /** The best column that surely has this role, or -1. */
  int column(ColumnRole role) {
    return matches(role).stream()
        .filter(ColumnMatch::isSure)
        .mapToInt(ColumnMatch::column)
        .findFirst()
        .orElse(-1);
  }

  /** Of headers that name the account equally well, the one with a number in this row, or -1. */
  int accountColumn(Row row) {
    List<ColumnMatch> all = matches(ColumnRole.ACCOUNT);
    return all.stream()
        .filter(match -> match.isSure() && match.rank() == all.get(0).rank())
        .mapToInt(ColumnMatch::column)
        .filter(column -> row.cell(column).matches(".*\\d{4}.*"))
        .findFirst()
        .orElse(column(ColumnRole.ACCOUNT));
  }

  boolean has(ColumnRole... roles) {
    return Arrays.stream(roles).anyMatch(role -> column(role) >= 0);
  }

  /** The roles that the user's {@code --column} settled here. */
  Set<ColumnRole> chosen() {
    return chosen;
  }

  /** Counts the columns that have a role by words that are all known. */
  long knownColumns() {
    return matches.values().stream()
        .flatMap(List::stream)
        .filter(match -> match.rank() < ColumnRole.LOOSE)
        .map(ColumnMatch::column)
        .distinct()
        .count();
  }

  /** Returns true if one column may count shares, and another says of what or since when. */
  boolean listsPositions() {
    boolean priced = has(ColumnRole.PRICE) && !matches(ColumnRole.VALUE).isEmpty();
    return matches(ColumnRole.SHARES).stream()
        .filter(shares -> shares.isSure() || priced)
        .anyMatch(
            shares ->
                Stream.of(
                        ColumnRole.SYMBOL,
                        ColumnRole.ISIN,
                        ColumnRole.CODE,
                        ColumnRole.NAME,
                        ColumnRole.ACQUIRED)
                    .flatMap(role -> matches(role).stream())
                    .anyMatch(
                        other ->
                            (other.isSure()
                                    || phrase(other.column()).has(Meaning.SYMBOL, Meaning.ISIN))
                                && other.column() != shares.column()));
  }

  /** Returns true if there is a market value or an unrealised gain, which only what is held has. */
  boolean isValuedToday() {
    return phrase(column(ColumnRole.VALUE)).has(Meaning.CURRENT)
        || phrase(column(ColumnRole.GAIN)).has(Meaning.UNREALISED);
  }

  /**
   * Returns true if this has one half of a header of positions, so that its rows may be holdings.
   */
  boolean listsUnclearPositions() {
    boolean counted = phrase(column(ColumnRole.SHARES)).has(Meaning.QUANTITY, Meaning.SHARE);
    return has(ColumnRole.VALUE) && (counted || has(ColumnRole.SYMBOL, ColumnRole.ISIN));
  }

  /** Returns true if a column says which security a row is of. */
  boolean namesSecurities() {
    return has(ColumnRole.SYMBOL, ColumnRole.ISIN, ColumnRole.CODE, ColumnRole.NAME);
  }

  /** Returns true for the header of transactions, orders or sold lots. */
  boolean listsHistory() {
    if (isValuedToday() && phrases.stream().noneMatch(phrase -> phrase.is(Meaning.HISTORY))) {
      return false;
    }
    boolean valued =
        column(ColumnRole.VALUE) >= 0 && phrase(column(ColumnRole.VALUE)).has(Meaning.VALUE);
    return phrases.stream()
        .anyMatch(
            phrase ->
                phrase.is(
                        Meaning.HISTORY,
                        Meaning.TYPE,
                        Meaning.DATE,
                        Meaning.AMOUNT,
                        Meaning.TOTAL,
                        Meaning.NAME)
                    || (phrase.has(Meaning.DATE) && phrase.is(Meaning.CLOSED, Meaning.DATE))
                    || (!valued
                        && phrase.has(Meaning.DATE)
                        && phrase.is(Meaning.SETTLEMENT, Meaning.DATE)));
  }
}
