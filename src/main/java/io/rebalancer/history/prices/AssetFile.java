package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.csv.Numbers;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.Sheet;
import io.rebalancer.model.InvalidInputException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the assets file: lot sizes, groups, divisibility, currencies and the user's own expected
 * returns.
 */
public final class AssetFile {

  private static final Set<String> YES =
      Set.of("true", "yes", "y", "1", "x", "wahr", "ja", "vrai", "oui");
  private static final Set<String> NO =
      Set.of("false", "no", "n", "0", "falsch", "nein", "faux", "non");

  /** One asset's row. A component is null if its cell was empty. */
  public record Terms(
      @Nullable Double lotSize,
      @Nullable String group,
      @Nullable Double expectedReturn,
      boolean divisible,
      @Nullable String currency) {
    /** The terms of an asset that is priced in the market's currency. */
    public Terms(
        @Nullable Double lotSize,
        @Nullable String group,
        @Nullable Double expectedReturn,
        boolean divisible) {
      this(lotSize, group, expectedReturn, divisible, null);
    }
  }

  private final SourceFile source;
  private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
  private final List<Row> body;
  private final int symbolColumn;
  private final DecimalMark mark;

  private AssetFile(SourceFile source) {
    this.source = source;
    Sheet sheet = Sheet.read(source);
    Row header =
        sheet.rows().stream()
            .filter(row -> row.count(cell -> Field.SYMBOLS.contains(Field.of(cell))) > 0)
            .findFirst()
            .orElseThrow(
                () ->
                    source.refuse(
                        "has no header with a column \"symbol\", beside lotSize, group, expectedReturn, divisible or currency."));
    body = sheet.rows().subList(sheet.rows().indexOf(header) + 1, sheet.rows().size());
    for (int column = 0; column < header.width(); column++) {
      columns.putIfAbsent(Field.of(header.cell(column)), column);
    }
    symbolColumn =
        Field.SYMBOLS.stream()
            .mapToInt(this::column)
            .filter(column -> column >= 0)
            .findFirst()
            .orElseThrow();
    List<Integer> used =
        List.of(
            symbolColumn,
            column(Field.LOT_SIZE),
            column(Field.GROUP),
            column(Field.EXPECTED_RETURN),
            column(Field.DIVISIBLE),
            column(Field.CURRENCY));
    List<String> unused =
        IntStream.range(0, header.width())
            .filter(column -> !used.contains(column))
            .mapToObj(header::cell)
            .map(Cells::quote)
            .toList();
    if (!unused.isEmpty()) {
      source.note(
          "did not use "
              + ListExcerpt.of(unused)
              + ". It takes symbol, lotSize, group, expectedReturn, divisible and currency.");
    }
    for (Row row : body) {
      if (row.width() > header.width()) {
        throw source.refuse(
            "line "
                + row.line()
                + " has more cells than the header. Quote any cell that holds the separator.");
      }
    }
    mark =
        PriceMark.detect(
            source,
            sheet.separator(),
            body,
            List.of(column(Field.LOT_SIZE), column(Field.EXPECTED_RETURN)));
  }

  /** Returns each asset's terms, by symbol. */
  public static Map<String, Terms> read(Path file, ReadOptions options, Consumer<String> notes) {
    return new AssetFile(new SourceFile(file, options, notes)).terms();
  }

  private Map<String, Terms> terms() {
    Map<String, Terms> terms = new TreeMap<>();
    for (Row row : body) {
      if (row.cell(symbolColumn).isEmpty()) {
        source.note("dropped line " + row.line() + ", which has no symbol.");
        continue;
      }

      Terms read =
          new Terms(
              number(row, Field.LOT_SIZE, lot -> lot > 0, "a lot size above 0"),
              text(row, Field.GROUP),
              number(
                  row,
                  Field.EXPECTED_RETURN,
                  rate ->
                      Math.abs(rate) <= 1 || row.cell(column(Field.EXPECTED_RETURN)).endsWith("%"),
                  "a yearly return such as 0.07 or 7% (above 1, write the % sign)"),
              divisible(row),
              text(row, Field.CURRENCY));
      Terms before = terms.put(source.requireLegible(row.cell(symbolColumn)), read);
      if (before != null && !before.equals(read)) {
        throw source.refuse(row.show(symbolColumn) + " is listed twice, with different terms.");
      }
    }
    if (terms.isEmpty()) {
      throw source.refuse("lists no symbol.");
    }
    return terms;
  }

  private @Nullable String text(Row row, Field field) {
    String cell = row.cell(column(field));
    return Cells.isMissing(cell) ? null : source.requireLegible(cell);
  }

  private @Nullable Double number(Row row, Field field, Predicate<Double> valid, String expected) {
    String cell = row.cell(column(field));
    if (Cells.isMissing(cell)) {
      return null;
    }
    double value = Numbers.parse(cell, mark);
    if (Double.isNaN(value) || !valid.test(value)) {
      throw refuse(row, field, expected);
    }
    return value;
  }

  private boolean divisible(Row row) {
    String cell = row.cell(column(Field.DIVISIBLE)).toLowerCase(Locale.ROOT);
    if (!YES.contains(cell) && !NO.contains(cell) && !Cells.isMissing(cell)) {
      throw refuse(row, Field.DIVISIBLE, "true or false");
    }
    return YES.contains(cell);
  }

  private InvalidInputException refuse(Row row, Field field, String expected) {
    return source.refuse(
        row.cell(symbolColumn)
            + " has "
            + row.show(column(field))
            + ", but needs "
            + expected
            + ".");
  }

  private int column(Field field) {
    return columns.getOrDefault(field, -1);
  }
}
