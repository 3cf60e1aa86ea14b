package io.rebalancer.record.query;

import org.jspecify.annotations.Nullable;

/**
 * Which part of a list to read.
 *
 * @param after the last row of the page before; null for the first page
 */
public record PageRequest(boolean newestFirst, @Nullable RowKey after, int limit) {}
