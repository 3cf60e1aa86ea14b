package io.rebalancer.web.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.web.http.Json;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClusterLoadTest {
  private Instant now = Instant.EPOCH;
  private final ClusterLoad load = new ClusterLoad(() -> now);

  private void report(
      String instance, double seconds, long solves, Map<Long, Long> latencies, long backlog) {
    load.add(
        instance,
        Json.write(
            new LoadReport(
                LoadReport.VERSION, seconds, 2 * solves, solves, latencies, backlog, 1)));
  }

  @Test
  void shouldAddRatesAndPoolLatenciesWhenSeveralInstancesReport() {
    report("a", 1, 10, Map.of(20L, 49L), 100);
    report("a", 3, 30, Map.of(30L, 49L), 7);
    report("b", 2, 10, Map.of(900L, 2L), 3);

    assertThat(load.now()).isEqualTo(new ClusterLoad.Sample(now, 30, 15, 30L, 900L, 10, 2));
  }

  @Test
  void shouldForgetAnInstanceWhenItHasGoneQuiet() {
    report("a", 1, 10, Map.of(20L, 1L), 100);
    now = now.plusSeconds(11);

    assertThat(load.instances()).isZero();
    assertThat(load.now()).isEqualTo(new ClusterLoad.Sample(now, 0, 0, null, null, 0, 0));
  }

  @Test
  void shouldKnowOfAnInstanceWithoutOrdersUntilItHasGoneQuiet() {
    load.add("old", Json.write(new LoadReport(2, 1, 0, 0, Map.of(), 0, 0)));
    report("new", 1, 0, Map.of(), 0);
    assertThat(load.hasInstanceOlderThan(LoadReport.FIRST_WITH_ORDERS)).isTrue();

    now = now.plusSeconds(11);
    report("new", 1, 0, Map.of(), 0);
    assertThat(load.hasInstanceOlderThan(LoadReport.FIRST_WITH_ORDERS)).isFalse();
  }

  @Test
  void shouldNotClaimToKnowEveryInstanceUntilItHasListenedForAWhile() {
    now = now.plusSeconds(60);
    report("own", 1, 0, Map.of(), 0);
    assertThat(load.hasHeardFromAll()).isFalse();

    now = now.plusSeconds(3);
    assertThat(load.hasHeardFromAll()).isTrue();
  }

  @Test
  void shouldCountDurationsByTheirFirstTwoDigits() {
    LatencyHistogram latencies = new LatencyHistogram();
    for (long millis : new long[] {-3, 99, 1234, 1299}) {
      latencies.record(millis);
    }

    assertThat(latencies.drain()).isEqualTo(Map.of(0L, 1L, 99L, 1L, 1200L, 2L));
    assertThat(latencies.drain()).isEmpty();
  }
}
