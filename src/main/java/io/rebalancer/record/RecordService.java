package io.rebalancer.record;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Requires;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.StreamsRuntime;
import jakarta.annotation.PreDestroy;
import java.util.concurrent.CompletableFuture;

/** The record as the API reads it. It opens in the background. */
@Context
@Requires(beans = StreamsRuntime.class)
public final class RecordService implements RecordSource, AutoCloseable {
  private final RecordDatabase database;
  private final CompletableFuture<Void> opened;

  RecordService(Settings settings) {
    database = new RecordDatabase(settings);
    opened = CompletableFuture.runAsync(database::open);
  }

  @Override
  public <T> T withConnection(SqlWork<T> work) {
    return database.withConnection(work);
  }

  @PreDestroy
  @Override
  public void close() {
    opened.exceptionally(failure -> null).join();
    database.close();
  }
}
