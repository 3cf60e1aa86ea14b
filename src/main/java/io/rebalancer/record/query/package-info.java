/** Reads the record: pages of orders, decisions and activity. */
@NullMarked
package io.rebalancer.record.query;

import org.jspecify.annotations.NullMarked;
