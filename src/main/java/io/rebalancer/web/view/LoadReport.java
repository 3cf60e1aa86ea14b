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

  public static final int VERSION = 4;

  /** An instance that sends an older version answers no other instance's queries. */
  public static final int FIRST_WITH_QUERIES = 2;

  /** An instance that sends an older version knows no orders, approvals or pauses. */
  public static final int FIRST_WITH_ORDERS = 3;

  /** An instance that sends an older version stops at a model. */
  public static final int FIRST_WITH_MODELS = 4;
}
