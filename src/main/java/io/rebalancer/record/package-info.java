/** The SQL record of decisions, orders and activity, and its feed from the record topic. */
@NullMarked
package io.rebalancer.record;

import org.jspecify.annotations.NullMarked;
