package io.rebalancer.book;

import org.jspecify.annotations.Nullable;

/**
 * A new market or a split. It is stored until it has been applied to every investor.
 *
 * @param number its place among a book's changes
 * @param subject the id of the market, or the symbol that split
 * @param split null for a new market
 * @param timestamp the market's, or the split's
 */
public record MarketChange(long number, String subject, @Nullable Split split, long timestamp)
    implements Stored {
  @Override
  public String key() {
    return "c/" + number;
  }
}
