/** Which investor is solved next, and for how long. */
@NullMarked
package io.rebalancer.book.schedule;

import org.jspecify.annotations.NullMarked;
