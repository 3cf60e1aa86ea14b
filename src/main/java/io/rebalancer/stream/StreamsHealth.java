package io.rebalancer.stream;

import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.micronaut.management.health.indicator.annotation.Liveness;
import io.micronaut.management.health.indicator.annotation.Readiness;
import jakarta.inject.Singleton;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Mono;

/** The liveness and readiness probes. {@code /health} is up only when both are. */
@Factory
@Requires(beans = StreamsRuntime.class)
final class StreamsHealth {

  @Singleton
  @Liveness
  HealthIndicator liveness(StreamsRuntime runtime) {
    return indicator("alive", runtime::alive);
  }

  @Singleton
  @Readiness
  HealthIndicator readiness(StreamsRuntime runtime) {
    return indicator("processing", runtime::ready);
  }

  private static HealthIndicator indicator(String name, BooleanSupplier up) {
    return () ->
        Mono.fromSupplier(
            () ->
                HealthResult.builder(name, up.getAsBoolean() ? HealthStatus.UP : HealthStatus.DOWN)
                    .build());
  }
}
