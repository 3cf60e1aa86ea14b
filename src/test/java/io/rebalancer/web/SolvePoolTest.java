package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micronaut.http.HttpStatus;
import io.rebalancer.solver.Effort;
import io.rebalancer.stream.Settings;
import io.rebalancer.web.http.ApiException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolvePoolTest {
  private static SolvePool pool(String queue) {
    Settings settings =
        Settings.load(
            Map.of(
                "api.solve-threads",
                "1",
                "api.solve-queue",
                queue,
                "api.solve-time-limit-ms",
                "20"));
    return new SolvePool(settings, new SimpleMeterRegistry());
  }

  @ParameterizedTest
  @CsvSource({"0, queue of solves is full", "1, within 20 ms"})
  void shouldRefuseASecondSolveAndThenRecoverWhenTheFirstHoldsTheThread(
      String queue, String reason) {
    SolvePool pool = pool(queue);

    assertThatThrownBy(() -> pool.run(first -> pool.run(second -> "never")))
        .hasMessageContaining(reason)
        .isInstanceOfSatisfying(
            ApiException.class,
            e -> assertThat((Object) e.getStatus()).isEqualTo(HttpStatus.TOO_MANY_REQUESTS));
    assertThat(pool.<String>run(effort -> "solved")).isEqualTo("solved");
  }

  @Test
  void shouldLimitTheTimeOfEachSolve() {
    assertThat(pool("0").run(Effort::millis)).isEqualTo(20);
  }
}
