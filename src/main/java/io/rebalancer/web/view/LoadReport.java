package io.rebalancer.web.view;

import java.util.Map;

/**
 * A value of the instances topic: what one instance did since its previous report.
 *
 * @param latencies see {@link LatencyHistogram#drain}
 */
public record LoadReport(
    int version,
    double seconds,
    long priceEvents,
    long solves,
    Map<Long, Long> latencies,
    long backlog,
    long consumerLag) {

  /** An instance that sends version 1 answers no other instance's queries. */
  public static final int VERSION = 2;
}
