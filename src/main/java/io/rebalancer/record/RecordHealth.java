package io.rebalancer.record;

import io.micronaut.context.annotation.Requires;
import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import jakarta.inject.Singleton;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/**
 * Shows the record's state in {@code /health}. It is always up, since trading does not need the
 * record. The reason is left out: it names the database, and the probes need no token.
 */
@Singleton
@Requires(beans = RecordService.class)
final class RecordHealth implements HealthIndicator {
  private final RecordService record;

  RecordHealth(RecordService record) {
    this.record = record;
  }

  @Override
  public Publisher<HealthResult> getResult() {
    return Mono.fromSupplier(
        () ->
            HealthResult.builder("record", HealthStatus.UP)
                .details(Map.of("state", record.status().state().name(), "gaps", record.gaps()))
                .build());
  }
}
