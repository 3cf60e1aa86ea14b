package io.rebalancer.record.query;

import org.jspecify.annotations.Nullable;

/** Epoch milliseconds, with both ends included. An end that is null is open. */
public record TimeRange(@Nullable Long from, @Nullable Long to) {
  public static final TimeRange ALL = new TimeRange(null, null);
}
