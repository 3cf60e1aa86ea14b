package io.rebalancer.stream;

import io.micronaut.context.annotation.Requires;
import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.rebalancer.avro.SchemaRegistry;
import jakarta.inject.Singleton;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/**
 * Shows in {@code /health} whether records wait for the schema registry. It is always up: a restart
 * would not help, and would lose the schemas that the instance has.
 */
@Singleton
@Requires(beans = StreamsRuntime.class)
final class RegistryHealth implements HealthIndicator {
  private final StreamsRuntime runtime;

  RegistryHealth(StreamsRuntime runtime) {
    this.runtime = runtime;
  }

  @Override
  public Publisher<HealthResult> getResult() {
    return Mono.justOrEmpty(runtime.schemaRegistry()).map(RegistryHealth::result);
  }

  private static HealthResult result(SchemaRegistry registry) {
    double seconds = registry.waitSeconds();
    return HealthResult.builder("schemaRegistry", HealthStatus.UP)
        .details(Map.of("state", seconds > 0 ? "UNAVAILABLE" : "OK", "waitSeconds", (long) seconds))
        .build();
  }
}
