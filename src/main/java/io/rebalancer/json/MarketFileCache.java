package io.rebalancer.json;

import io.rebalancer.model.Market;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Loads the market files that the problems in one file refer to. Each is read once, so those
 * problems share one {@link Market}.
 */
final class MarketFileCache {
  /** For problems that do not come from a file. They may not refer to one. */
  static final MarketFileCache NONE = new MarketFileCache(null);

  private final @Nullable Path problemFile;
  private final Map<Path, Market> markets = new HashMap<>();

  MarketFileCache(@Nullable Path problemFile) {
    this.problemFile = problemFile;
  }

  Market load(JsonField path) {
    if (problemFile == null) {
      throw path.mustBe(
          "the market document itself: a path is read only from a file named on the command line");
    }
    try {
      return markets.computeIfAbsent(problemFile.resolveSibling(path.text()), MarketJson::read);
    } catch (InvalidPathException e) {
      throw path.mustBe("a market document, or the path of one");
    }
  }
}
