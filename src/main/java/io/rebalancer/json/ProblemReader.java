package io.rebalancer.json;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads problems one at a time, from a single JSON document or from JSON Lines. Reading can go on
 * after an invalid problem.
 */
public final class ProblemReader implements Closeable {
  private final DocumentSplitter documents;
  private final MarketFileCache marketFiles;

  private ProblemReader(InputStream in, MarketFileCache marketFiles) throws IOException {
    this.documents = new DocumentSplitter(Utf8Input.of(in));
    this.marketFiles = marketFiles;
  }

  /** Opens a file, in which a market may be a path relative to it. */
  public static ProblemReader open(Path file) throws IOException {
    return new ProblemReader(
        DocumentFiles.open(ProblemJson.DOCUMENT, file), new MarketFileCache(file));
  }

  /** Reads a stream, in which every problem must have its market inline. */
  public static ProblemReader of(InputStream in) throws IOException {
    return new ProblemReader(in, MarketFileCache.NONE);
  }

  /** Reads every problem of a file, and throws at the first invalid one. */
  public static List<Problem> readAll(Path file) throws IOException {
    try (ProblemReader reader = open(file)) {
      List<Problem> problems = new ArrayList<>();
      try {
        for (Problem problem = reader.next(); problem != null; problem = reader.next()) {
          problems.add(problem);
        }
      } catch (InvalidInputException e) {
        throw DocumentFiles.withLocation(e, file, reader.lineOf(e));
      }
      return problems;
    }
  }

  /**
   * Returns the next problem, or null at the end.
   *
   * @throws InvalidInputException if it is invalid; the next call reads the problem after it
   */
  public @Nullable Problem next() throws IOException {
    return documents.advance()
        ? ProblemJson.read(documents.parse(ProblemJson.DOCUMENT), marketFiles)
        : null;
  }

  /** The line, counted from 1, on which the last problem began, whether or not it was valid. */
  public long line() {
    return documents.firstLine();
  }

  /** The line, counted from 1, of the field that an error in the last problem names. */
  public long lineOf(InvalidInputException fault) {
    return documents.lineOf(ProblemJson.DOCUMENT, fault.field());
  }

  @Override
  public void close() throws IOException {
    documents.close();
  }
}
