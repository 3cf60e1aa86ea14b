package io.rebalancer.web.cluster;

import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.micronaut.management.health.indicator.annotation.Readiness;
import jakarta.inject.Singleton;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** An instance whose view is not current cannot answer reads, so it is not ready. */
@Singleton
@Readiness
final class ViewHealth implements HealthIndicator {
  private final ViewPlanner planner;

  ViewHealth(ViewPlanner planner) {
    this.planner = planner;
  }

  @Override
  public Publisher<HealthResult> getResult() {
    return Mono.fromSupplier(
        () ->
            HealthResult.builder("view", planner.isReady() ? HealthStatus.UP : HealthStatus.DOWN)
                .build());
  }
}
