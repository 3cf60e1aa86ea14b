/** Markets, their prices, and the guards that decide which prices can be trusted. */
@NullMarked
package io.rebalancer.book.market;

import org.jspecify.annotations.NullMarked;
