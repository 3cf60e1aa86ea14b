/** How hard the service is working, for Prometheus and for the overview. */
@NullMarked
package io.rebalancer.web.metrics;

import org.jspecify.annotations.NullMarked;
