package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.TextFile;
import io.rebalancer.history.csv.WrittenDate;
import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file that is being read. Its notes and errors start with its path. */
record SourceFile(Path path, ReadOptions options, Consumer<String> notes) implements TextFile {

  private static final long LARGEST_FILE = 1L << 30;

  @Override
  public byte[] bytes() {
    try {
      if (Files.size(path) > LARGEST_FILE) {
        throw refuse("is larger than 1 GiB. Split it into several files.");
      }
      return Files.readAllBytes(path);
    } catch (IOException e) {
      throw refuse(TextFile.describe(e));
    }
  }

  @Override
  public @Nullable Charset encoding() {
    return options.encoding();
  }

  @Override
  public boolean isHeader(String cell) {
    return Field.of(cell) != Field.UNKNOWN;
  }

  /** Counts a line that has a date or a known header. */
  @Override
  public long rate(Row row, char separator) {
    return row.cells().stream()
            .anyMatch(cell -> WrittenDate.parse(cell, true) != null || isHeader(cell))
        ? 1
        : 0;
  }

  @Override
  public void note(String message) {
    notes.accept(path + ": " + message);
  }

  @Override
  public InvalidInputException refuse(String message) {
    return new InvalidInputException("", path + ": " + message);
  }

  /** Returns a symbol or group name, or refuses the file if the name could not be decoded. */
  String requireLegible(String name) {
    if (name.indexOf('\uFFFD') >= 0) {
      throw refuse(
          "the name "
              + Cells.quote(name)
              + " cannot be read. Give the file's encoding with --encoding, such as GBK, Big5, Shift_JIS, EUC-KR or windows-1251.");
    }
    return name;
  }

  /** The file's name without its extension, which is the symbol if the file names none. */
  String stem() {
    String name = Cells.clean(String.valueOf(path.getFileName()));
    return name.replaceFirst("(?i)(?<=.)\\.(csv|tsv|tab|txt|dat|prn)$", "");
  }
}
