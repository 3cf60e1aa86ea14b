package io.rebalancer.web;

import io.rebalancer.record.RecordService;
import io.rebalancer.record.RecordUnavailableException;
import io.rebalancer.record.query.RecordReader;
import io.rebalancer.web.http.ApiException;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** Reads the record for a request, or answers 503 with the reason. */
@Singleton
final class RecordReads {
  private final RecordService record;
  private final RecordReader reader;

  RecordReads(RecordService record) {
    this.record = record;
    reader = new RecordReader(record);
  }

  RecordReader reader() {
    return reader;
  }

  /** For a request's first query. It waits for what the books have committed so far. */
  <T> T current(Supplier<T> query) {
    return read(
        () -> {
          record.awaitCurrent();
          return query.get();
        });
  }

  <T> T read(Supplier<T> query) {
    try {
      return query.get();
    } catch (RecordUnavailableException e) {
      throw ApiException.unavailable(String.valueOf(e.getMessage()));
    }
  }
}
