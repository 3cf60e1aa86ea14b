package io.rebalancer.web;

import io.rebalancer.record.RecordSource;
import io.rebalancer.record.RecordUnavailableException;
import io.rebalancer.record.query.RecordReader;
import io.rebalancer.web.http.ApiException;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** Reads the record for a request, or answers 503 with the reason. */
@Singleton
final class RecordReads {
  private final RecordReader reader;

  RecordReads(RecordSource source) {
    reader = new RecordReader(source);
  }

  RecordReader reader() {
    return reader;
  }

  /** The first query of a request. */
  <T> T current(Supplier<T> query) {
    return read(query);
  }

  <T> T read(Supplier<T> query) {
    try {
      return query.get();
    } catch (RecordUnavailableException e) {
      throw ApiException.unavailable(String.valueOf(e.getMessage()));
    }
  }
}
