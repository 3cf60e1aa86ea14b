package io.rebalancer.history.csv;

import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** A file to be read as a {@link Sheet}. Its reader knows what the table should look like. */
public interface TextFile {

  byte[] bytes();

  /** The encoding that the user named, or null to detect it. */
  @Nullable Charset encoding();

  /** Returns true for a header that the reader knows, which shows that the encoding is right. */
  boolean isHeader(String cell);

  /** Rates a line that was split at this separator. The best total picks the separator. */
  long rate(Row row, char separator);

  void note(String message);

  InvalidInputException refuse(String message);

  /** Says why a file cannot be read, in words that follow its name. */
  static String describe(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "there is no such file.";
    }
    return failure instanceof AccessDeniedException
        ? "permission to read it is denied."
        : "cannot be read: " + failure.getMessage();
  }
}
