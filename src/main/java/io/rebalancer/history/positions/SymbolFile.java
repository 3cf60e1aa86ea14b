package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.model.InvalidInputException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a table of two columns: a broker's name for a security, and the market's symbol. */
public final class SymbolFile {

  private SymbolFile() {}

  /** The header is optional. Throws {@link InvalidInputException}, with the file's name. */
  public static Map<String, String> read(BrokerFile file, @Nullable Charset encoding) {
    try {
      return read(
          new ImportSource(
                  file, ImportOptions.builder().encoding(encoding).build(), new ImportLog())
              .rows());
    } catch (InvalidInputException e) {
      throw ImportLog.fault(file.name() + ": " + e.getMessage());
    }
  }

  private static Map<String, String> read(List<Row> rows) {
    int from = !rows.isEmpty() && isMarketFirst(rows.get(0)) ? 1 : 0;
    Map<String, String> symbols = new LinkedHashMap<>();
    Map<String, Row> seen = new HashMap<>();
    for (Row row : rows) {
      if (row.cell(0).startsWith("#")) {
        continue;
      }
      if (row.cell(0).isEmpty() || row.cell(1).isEmpty()) {
        throw ImportLog.fault(
            "line "
                + row.line()
                + " must have a broker's name and then the market's symbol, but is "
                + ImportSource.excerpt(row)
                + ".");
      }
      Row earlier = seen.put(UserNames.key(row.cell(from)), row);
      if (earlier != null && !earlier.cell(1 - from).equals(row.cell(1 - from))) {
        throw ImportLog.fault(
            "maps %s to both %s and %s."
                .formatted(
                    Cells.quote(row.cell(from)), earlier.show(1 - from), row.show(1 - from)));
      }
      symbols.put(row.cell(from), row.cell(1 - from));
    }
    return symbols;
  }

  /** Returns true for a header such as "symbol,isin". */
  private static boolean isMarketFirst(Row header) {
    return Cells.key(header.cell(0)).matches("(market)?(symbol|ticker)?|to")
        && Cells.key(header.cell(1)).matches("isin|cusip|sedol|wkn|name|from|broker.*");
  }
}
