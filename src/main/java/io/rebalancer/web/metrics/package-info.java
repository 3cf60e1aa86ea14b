/** Metrics of the service's load, for Prometheus and for the overview. */
@NullMarked
package io.rebalancer.web.metrics;

import org.jspecify.annotations.NullMarked;
