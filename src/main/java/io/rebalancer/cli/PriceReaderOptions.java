package io.rebalancer.cli;

import io.rebalancer.history.prices.AssetFile;
import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.prices.ReadOptions;
import io.rebalancer.model.InvalidInputException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that resolve an ambiguous price file, shared by every command that reads one. */
final class PriceReaderOptions {

  @Mixin private TextFormatOptions format = new TextFormatOptions();

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of times without an offset, and for counting days, such as Asia/Tokyo.")
  private @Nullable ZoneId timeZone;

  @Option(
      names = "--date-column",
      paramLabel = "COLUMN",
      description = "The column of dates: its header, or its number from 1.")
  private @Nullable String dateColumn;

  @Option(
      names = "--symbol-column",
      paramLabel = "COLUMN",
      description = "The column of symbols in a long file.")
  private @Nullable String symbolColumn;

  @Option(
      names = "--price-column",
      paramLabel = "COLUMN",
      description = "The column of prices (default: the adjusted close, or else the close).")
  private @Nullable String priceColumn;

  @Option(
      names = "--wide",
      description = "Take every column of numbers for an asset, whatever its header.")
  private boolean wide;

  @Option(names = "--from", paramLabel = "YYYY-MM-DD", description = "Ignore earlier rows.")
  private LocalDate from = LocalDate.MIN;

  @Option(names = "--to", paramLabel = "YYYY-MM-DD", description = "Ignore later rows.")
  private LocalDate to = LocalDate.MAX;

  PriceTable read(List<Path> files, Consumer<String> notes) {
    if (wide && (symbolColumn != null || priceColumn != null)) {
      throw new InvalidInputException(
          "--wide", "takes every column, so it cannot go with --symbol-column or --price-column");
    }
    PriceTable all = PriceFiles.read(files, options(), notes);
    int[] kept =
        IntStream.range(0, all.rows())
            .filter(row -> !all.day(row).isBefore(from) && !all.day(row).isAfter(to))
            .toArray();
    if (kept.length == 0) {
      throw new InvalidInputException(
          "",
          "--from and --to leave no row: the prices run from "
              + all.day(0)
              + " to "
              + all.day(all.rows() - 1)
              + ".");
    }
    return all.slice(kept[0], kept[kept.length - 1] + 1);
  }

  Map<String, AssetFile.Terms> readAssets(Path file, Consumer<String> notes) {
    return AssetFile.read(
        file,
        new ReadOptions(
            format.encoding(), null, format.decimalMark(), null, null, null, null, false),
        notes);
  }

  boolean anyGiven() {
    return !options().equals(ReadOptions.DETECT)
        || !from.equals(LocalDate.MIN)
        || !to.equals(LocalDate.MAX);
  }

  private ReadOptions options() {
    return new ReadOptions(
        format.encoding(),
        format.dateOrder(),
        format.decimalMark(),
        timeZone,
        dateColumn,
        symbolColumn,
        priceColumn,
        wide);
  }
}
