package io.rebalancer.cli;

import io.rebalancer.history.prices.AssetFile;
import io.rebalancer.history.prices.PriceTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command's price files, and the flags for reading them. */
final class PriceFileOptions {

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE.csv",
      description = "Price files, or folders of them: wide, long, or one for each symbol.")
  private List<Path> files = List.of();

  @Mixin private PriceReaderOptions reader = new PriceReaderOptions();

  PriceTable read(Consumer<String> notes) {
    return reader.read(files, notes);
  }

  Map<String, AssetFile.Terms> readAssets(Path file, Consumer<String> notes) {
    return reader.readAssets(file, notes);
  }
}
