package io.rebalancer.history.positions;

/** What the tables of one file share while it is read. */
record FileReading(ImportSource source, UserNames names, FileDates dates, FileCursor cursor) {}
