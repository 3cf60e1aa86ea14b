package io.rebalancer.history.prices;

import io.rebalancer.model.InvalidInputException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A file that is being read. Its notes and errors start with its path. */
record SourceFile(Path path, ReadOptions options, Consumer<String> notes) {

  void note(String message) {
    notes.accept(path + ": " + message);
  }

  InvalidInputException refuse(String message) {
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
