package io.rebalancer.json;

import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Function;

/** Opens the files that a user names, with a clear error if one cannot be read. */
final class DocumentFiles {
  private DocumentFiles() {}

  /** Reads a file that holds one document. Errors name the file and the line. */
  static <T> T read(String document, Path file, Function<JsonField, T> reader) {
    byte[] bytes;
    try (InputStream in = open(document, file)) {
      if (Files.size(file) > DocumentBounds.MAX_BYTES) {
        throw DocumentBounds.tooLarge(document + " file " + file);
      }
      bytes = in.readNBytes(DocumentBounds.MAX_BYTES + 1);
    } catch (IOException e) {
      throw unreadable(document, file, e);
    }
    try {
      return reader.apply(JsonField.parse(document, bytes));
    } catch (InvalidInputException e) {
      throw withLocation(e, file, FieldLocator.find(document, e.field(), bytes, bytes.length));
    }
  }

  /** Adds the file and the line to an error. A line of 0 is left out. */
  static InvalidInputException withLocation(InvalidInputException error, Path file, long line) {
    String location = line == 0 ? file.toString() : file + ", line " + line;
    return new InvalidInputException(error.field(), error.reason() + " (in " + location + ")");
  }

  static InputStream open(String document, Path file) {
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(document, "file " + file + " is a folder, not a file");
    }
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw unreadable(document, file, e);
    }
  }

  private static InvalidInputException unreadable(String document, Path file, IOException e) {
    String reason =
        e instanceof NoSuchFileException
            ? "does not exist"
            : "cannot be read: "
                + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage());
    return new InvalidInputException(document, "file " + file + " " + reason);
  }
}
