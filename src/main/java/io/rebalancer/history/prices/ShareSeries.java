package io.rebalancer.history.prices;

import io.rebalancer.history.csv.ListExcerpt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Picks the ordinary share where an exchange lists bonds, warrants or block deals under the same
 * symbol, in other series. It selects only after all files are read, since on some days only a bond
 * may have traded.
 */
final class ShareSeries {

  /**
   * The series of ordinary shares: India's main and small-company boards, between which a share can
   * move, and Moscow's main board.
   */
  private static final Set<String> ORDINARY = Set.of("EQ", "BE", "BZ", "SM", "ST", "SZ", "TQBR");

  private final Map<String, List<RawPrice>> bySymbol = new TreeMap<>();

  /** Returns the series column, or -1. Skips a "series" column that holds the symbols or prices. */
  static int column(TableBounds bounds, PriceLayout layout) {
    return bounds.columns(c -> bounds.field(c) == Field.SERIES).stream()
        .filter(c -> c != layout.symbolColumn() && !layout.symbols().containsKey(c))
        .findFirst()
        .orElse(-1);
  }

  /** Returns true if a column certainly holds series codes, and so cannot hold the symbols. */
  static boolean isSeriesColumn(TableBounds bounds, int column) {
    return bounds.field(column) == Field.SERIES
        && bounds.body().stream().allMatch(row -> row.cell(column).length() <= 2)
        && bounds.body().stream().anyMatch(row -> row.cell(column).equals("EQ"));
  }

  void add(RawPrice rawPrice) {
    bySymbol.computeIfAbsent(rawPrice.symbol(), key -> new ArrayList<>()).add(rawPrice);
  }

  /** Returns the prices to use, and names in a note the series that were left out. */
  List<RawPrice> select(Consumer<String> notes) {
    List<RawPrice> kept = new ArrayList<>();
    List<String> others = new ArrayList<>();
    List<String> ambiguous = new ArrayList<>();
    List<RawPrice> preferred = new ArrayList<>();
    bySymbol.forEach(
        (symbol, rawPrices) -> {
          List<RawPrice> shares = rawPrices.stream().filter(ShareSeries::isOrdinary).toList();
          List<RawPrice> rest =
              rawPrices.stream().filter(Predicate.not(ShareSeries::isOrdinary)).toList();
          if (!shares.isEmpty() && !rest.isEmpty()) {
            preferred.addAll(shares);
            others.add(symbol + " (" + names(rest) + ")");
          } else if (disagree(rest)) {
            ambiguous.add(symbol + " (" + names(rest) + ")");
          } else {
            kept.addAll(rawPrices);
          }
        });
    if (!others.isEmpty()) {
      notes.accept(
          "Kept the ordinary share's series (%s) where a symbol has several, and left out %s."
              .formatted(names(preferred), ListExcerpt.of(others)));
    }
    if (!ambiguous.isEmpty()) {
      notes.accept(
          "Left out "
              + ListExcerpt.of(ambiguous)
              + ": the series differ in price, and none is an ordinary share. Give each its own symbol.");
    }
    kept.addAll(preferred);
    return kept;
  }

  private static boolean isOrdinary(RawPrice rawPrice) {
    return ORDINARY.contains(rawPrice.series().toUpperCase(Locale.ROOT));
  }

  private static boolean disagree(List<RawPrice> rawPrices) {
    Map<PriceTime, RawPrice> first = new HashMap<>();
    for (RawPrice rawPrice : rawPrices) {
      RawPrice other = first.putIfAbsent(rawPrice.priceTime(), rawPrice);
      if (other != null
          && !other.series().equals(rawPrice.series())
          && other.price() != rawPrice.price()) {
        return true;
      }
    }
    return false;
  }

  private static String names(List<RawPrice> rawPrices) {
    return rawPrices.stream()
        .map(RawPrice::series)
        .distinct()
        .sorted()
        .collect(Collectors.joining(", "));
  }
}
