/** Which trades become orders, and when those end. */
@NullMarked
package io.rebalancer.book.order;

import org.jspecify.annotations.NullMarked;
