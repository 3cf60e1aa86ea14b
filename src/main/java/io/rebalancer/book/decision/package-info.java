/** Whether an investor waits, holds or trades, and whether that is published. */
@NullMarked
package io.rebalancer.book.decision;

import org.jspecify.annotations.NullMarked;
