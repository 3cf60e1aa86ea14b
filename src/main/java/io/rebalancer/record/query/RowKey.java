package io.rebalancer.record.query;

/** The place of a row in its list. The id orders the rows that have one time. */
public record RowKey(long time, long id) {}
