package io.rebalancer.book.investor;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.state.StateEntry;
import org.jspecify.annotations.Nullable;

/**
 * A new version of a market or of a model, or a split. It is stored until it has been applied to
 * every investor.
 *
 * @param number its place among a book's changes
 * @param subject the id of the market or the model, or the symbol that split
 * @param split null unless it is a split
 * @param timestamp the market's, the model's or the split's
 */
public record MarketChange(
    long number, String subject, @Nullable StockSplit split, long timestamp, boolean ofModel)
    implements StateEntry {
  public MarketChange withNumber(long other) {
    return new MarketChange(other, subject, split, timestamp, ofModel);
  }

  @Override
  public String key() {
    return "c/" + number;
  }
}
